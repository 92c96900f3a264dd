// The settings and the pins, for paper and for comparing scenarios.
import { isAtRest, objectionsOf, type Pin, type Question, type Read } from '../state/index.js';
import { describeEasing, describeGoal, describeLimit } from './limits.js';
import { namesIn } from './measures.js';
import { CHOICES, TITLES } from './titles.js';

export function describePin({ side, period, mode }: Omit<Pin, 'id'>): string {
  return side === 'out' ? 'Out' : [period ?? 'In', mode].filter(Boolean).join(', ');
}

/** A line for each setting and each pin. */
export function describeQuestion(read: Read, { parameters, pins, scale, easings = [] }: Question): string[] {
  const [name, objectionTo] = [namesIn(read), objectionsOf(read.request!)];
  const settings = Object.entries(parameters)
    .filter(([parameter]) => parameter !== 'limit' && parameter !== 'goal' && !isAtRest(parameter, read.source))
    .flatMap(([parameter, value]) => {
      const texts = /period$/i.test(parameter) ? [[value].flat().join(', ')] : [value].flat();
      const isChoice = (text: string): boolean => !parameter.endsWith('Column') && Object.hasOwn(CHOICES, text);
      return texts.map(
        (text) => `${TITLES[parameter as keyof typeof TITLES]}: ${isChoice(text) ? CHOICES[text] : text}`,
      );
    });
  return [
    ...settings,
    ...(read.stated?.limits.map((own) => describeLimit(own)) ?? []),
    ...(read.stated?.goals.map((own, place) => `Goal ${place + 1}: ${describeGoal(own)}`) ?? []),
    ...(scale === 100 ? [] : [`All capacities are scaled to ${scale}%`]),
    ...easings.map((easing) => `Allowed: ${describeEasing(read, easing)}`),
    ...pins.filter((pin) => !objectionTo(pin)).map((pin) => `Pinned: ${name(pin.id)} (${describePin(pin)})`),
  ];
}

import type { Change, SavedPlan } from './plan.js';

const MOST_STEPS = 200;

interface Step {
  /** Undefined at the start, where nothing is open. */
  readonly plan: SavedPlan | undefined;
  /** The same for all steps since a plan was opened. */
  readonly opening: number;
}

/** The plan that is open, with the steps that undo and redo go through. */
export class History {
  private past: Step[] = [];
  private present: Step = { plan: undefined, opening: 0 };
  private future: Step[] = [];
  private openings = 0;
  private readonly listeners = new Set<(isStep: boolean) => void>();

  get plan(): SavedPlan | undefined {
    return this.present.plan;
  }

  get opening(): number {
    return this.present.opening;
  }

  /** The plan that was open before this one. */
  get replaced(): SavedPlan | undefined {
    return this.past.findLast(({ plan, opening }) => plan && opening !== this.opening)?.plan;
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** With no plan, it closes the one that is open. */
  open(plan: SavedPlan | undefined): void {
    this.advance({ plan, opening: ++this.openings });
  }

  apply(change: Change): void {
    const plan = this.plan && change(this.plan);
    if (plan !== this.plan) this.advance({ plan, opening: this.opening });
  }

  /** For what is no step of the user's: a plan that has been found, or another view. It holds for all steps since the opening. */
  amend(change: Change): void {
    const amended = (step: Step): Step =>
      step.opening === this.opening ? { ...step, plan: step.plan && change(step.plan) } : step;
    [this.past, this.future] = [this.past.map(amended), this.future.map(amended)];
    this.show(amended(this.present), false);
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  forget(): void {
    [this.past, this.future] = [[], []];
    this.show({ plan: undefined, opening: ++this.openings });
  }

  /** Gives the function that ends the subscription. */
  subscribe(listener: (isStep: boolean) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private advance(step: Step): void {
    if (this.plan) this.past = [...this.past.slice(1 - MOST_STEPS), this.present];
    this.future = [];
    this.show(step);
  }

  private travel(from: Step[], to: Step[]): void {
    if (from.length === 0) return;
    if (this.plan) to.push(this.present);
    this.show(from.pop()!);
  }

  private show(step: Step, isStep = true): void {
    this.present = step;
    for (const listener of this.listeners) listener(isStep);
  }
}

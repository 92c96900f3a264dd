import type { ErrorObject } from 'ajv';
import { invalid, pointerTo, quote, type KnapgraphError } from '../support/errors.js';
import { suggest } from './suggest.js';

const TYPE_NAMES: Record<string, string> = {
  object: 'an object',
  array: 'a list',
  string: 'a string',
  number: 'a finite number',
  integer: 'an integer',
  boolean: 'true or false',
};

const COMPARISONS: Record<string, string> = { '>=': 'at least', '<=': 'at most', '>': 'above', '<': 'below' };

function unknownField(parent: string, field: string, known: string[]): KnapgraphError {
  return invalid(pointerTo(parent, field), `${quote(field)} is not a field here. ${suggest(field, known)}`);
}

/** Turns a complaint of the validator into an error that names the value and the remedy. */
export function explainSchemaError({ keyword, instancePath, params, data, parentSchema }: ErrorObject): KnapgraphError {
  const fault = (detail: string): KnapgraphError => invalid(instancePath, detail);
  switch (keyword) {
    case 'additionalProperties':
      return unknownField(
        instancePath,
        params.additionalProperty as string,
        Object.keys(parentSchema?.properties as object),
      );
    case 'required': {
      const known = Object.keys(parentSchema?.properties as object);
      for (const field in data as object) if (!known.includes(field)) return unknownField(instancePath, field, known);
      return invalid(`${instancePath}/${params.missingProperty}`, `\`${params.missingProperty}\` is required. Add it.`);
    }
    case 'type': {
      const types = [params.type as string | string[]].flat().map((type) => TYPE_NAMES[type]);
      return fault(`Expected ${types.join(' or ')}, but found ${quote(data)}. Values are never converted.`);
    }
    case 'enum':
      return fault(`${quote(data)} is not allowed. ${suggest(String(data), params.allowedValues as string[])}`);
    case 'minItems':
    case 'maxItems':
      return fault('An edge is a pair of ids. Write [a, b] for "a needs b".');
    case 'minLength':
      return fault('The text is empty. Give at least one character.');
    default: {
      const remedy = instancePath.endsWith('/id') ? ' Write a longer id as a string.' : '';
      const range = `${COMPARISONS[params.comparison as string]} ${params.limit}`;
      return fault(`${quote(data)} is out of range: it must be ${range}.${remedy}`);
    }
  }
}

// A large text that is no valid request should be refused before it is parsed whole, which takes ten times its size. So
// each long list is held against the schema run by run, as the scan passes it.
import { validators } from '../generated/validators.js';
import { explainSchemaErrors } from '../instance/faults.js';
import { withoutNulls } from '../instance/nulls.js';

/** The entries of the list at `pointer`, from the one at `first`, as text. Throws if no request could have them there. */
export function checkRun(pointer: string, first: number, text: string): void {
  const steps = pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  let entries: unknown;
  try {
    entries = JSON.parse(`[${text}]`);
    if (text.includes('null')) entries = withoutNulls(entries);
  } catch {
    // The parser of the whole text says where.
    return;
  }
  const isPlace = (step: string): boolean => /^\d+$/.test(step);
  const alone = steps.reduceRight((inner, step) => (isPlace(step) ? [inner] : { [step]: inner }), entries);
  const validate = steps[0] === 'about' ? validators.ExplainRequest : validators.VerifyRequest;
  if (
    validate(
      Array.isArray(alone) ? alone : { items: [], ...(steps[0] !== 'about' && { selected: [] }), ...(alone as object) },
    )
  )
    return;

  const given = pointer.split('/').slice(1);
  const errors = validate.errors!.splice(0).flatMap((error) => {
    const own = error.instancePath.split('/').slice(1);
    // What the run is taken out of lacks its other fields.
    if (error.keyword === 'required' && own.length <= steps.length) return [];
    const restored = own.map((step, depth) => (depth === given.length ? first + Number(step) : (given[depth] ?? step)));
    return { ...error, instancePath: restored.map((step) => `/${step}`).join('') };
  });
  if (errors.length > 0) throw explainSchemaErrors(errors);
}

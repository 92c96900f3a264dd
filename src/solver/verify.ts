import type { VerifyAnswer } from '../generated/types.js';
import { totalsOf } from '../instance/totals.js';
import type { Instance } from '../instance/instance.js';
import { findViolations } from '../instance/violations.js';

export function verify(instance: Instance): VerifyAnswer {
  const { selected, tolerance } = instance;
  const violations = findViolations(instance, selected);
  return {
    feasible: violations.length === 0,
    ...totalsOf(instance, selected),
    violations,
    ...(tolerance && { tolerance }),
  };
}

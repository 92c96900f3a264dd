import type { VerifyAnswer } from '../generated/types.js';
import type { Instance } from '../instance/instance.js';
import { findViolations } from '../instance/violations.js';
import { sumAt } from '../support/arrays.js';

export function verify(instance: Instance): VerifyAnswer {
  const { selected } = instance;
  const violations = findViolations(instance, selected);
  return {
    feasible: violations.length === 0,
    profit: sumAt(instance.profit, selected) / instance.profitScale,
    size: sumAt(instance.size, selected) / instance.sizeScale,
    violations,
  };
}

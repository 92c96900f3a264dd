import type { VerifyAnswer } from '../generated/types.js';
import { totalSize } from '../instance/amounts.js';
import type { Instance } from '../instance/instance.js';
import { findViolations } from '../instance/violations.js';
import { sumAt } from '../support/arrays.js';

export function verify(instance: Instance): VerifyAnswer {
  const { selected, profitScale, tolerance } = instance;
  const violations = findViolations(instance, selected);
  return {
    feasible: violations.length === 0,
    profit: profitScale.restore(sumAt(instance.profit, selected)),
    size: totalSize(instance, selected),
    violations,
    ...(tolerance && { tolerance }),
  };
}

import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';

export interface Machine {
  readonly cores: number;
  readonly memoryBytes: number;
}

/** What this process may use: the container's limits where there are any, and otherwise the host's. */
export function measureMachine(cgroupFolder = '/sys/fs/cgroup'): Machine {
  const read = (...files: string[]): number[] => {
    try {
      return files.flatMap((file) => readFileSync(`${cgroupFolder}/${file}`, 'utf8').trim().split(' ').map(Number));
    } catch {
      return [];
    }
  };
  const least = (...limits: number[]): number => Math.min(...limits.filter((limit) => limit > 0));
  const [quota, period] = [...read('cpu.max'), ...read('cpu/cpu.cfs_quota_us', 'cpu/cpu.cfs_period_us')];
  return {
    cores: least(availableParallelism(), quota > 0 ? Math.ceil(quota / period) : 0),
    memoryBytes: least(
      totalmem(),
      process.constrainedMemory(),
      ...read('memory.max'),
      ...read('memory/memory.limit_in_bytes'),
    ),
  };
}

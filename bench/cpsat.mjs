// Solves a job shop in the standard layout with CP-SAT, built as WebAssembly, and prints the makespan.
// Usage: node --experimental-wasm-jspi cpsat.mjs FILE SECONDS
// It needs Node 24 and the npm package or-tools-wasm; docs/benchmarks.md has the commands.
import { readFileSync } from 'node:fs';
import { CpModel, CpSolver } from 'or-tools-wasm/cp-sat';

// CP-SAT runs its full mix of strategies only from 8 workers up, however few the cores are.
const WORKERS = 8;

function readJobs(path) {
  const rows = readFileSync(path, 'utf8').trim().split('\n').slice(1);
  return rows.map((row) => {
    const numbers = row.trim().split(/\s+/).map(Number);
    return Array.from({ length: numbers.length / 2 }, (_, k) => ({ machine: numbers[2 * k], duration: numbers[2 * k + 1] }));
  });
}

function buildModel(jobs) {
  const model = new CpModel();
  const horizon = jobs.flat().reduce((sum, operation) => sum + operation.duration, 0);
  const time = (name) => model.newIntVar(0, horizon, name);
  const makespan = time('makespan');
  const bookings = new Map();
  jobs.forEach((job, j) => {
    const starts = job.map((_, k) => time(`start ${j} ${k}`));
    job.forEach(({ machine, duration }, k) => {
      const end = time(`end ${j} ${k}`);
      const interval = model.newIntervalVar(starts[k], duration, end, `operation ${j} ${k}`);
      bookings.set(machine, [...(bookings.get(machine) ?? []), interval]);
      model.add((starts[k + 1] ?? makespan).ge(end));
    });
  });
  bookings.forEach((intervals) => model.addNoOverlap(intervals));
  model.minimize(makespan);
  return model;
}

const [path, seconds] = process.argv.slice(2);
const solver = new CpSolver();
const status = await solver.solve(buildModel(readJobs(path)), { numSearchWorkers: WORKERS, maxTimeInSeconds: Number(seconds) });
const solved = ['OPTIMAL', 'FEASIBLE'].includes(solver.statusName(status));
console.log(solved ? solver.objectiveValue() : `no schedule: ${solver.statusName(status)}`);
process.exit(solved ? 0 : 1);

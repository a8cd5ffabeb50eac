// npx tsx scripts/coverage.ts: do the 95% intervals of 200 noisy simulations hold the truth 90 to 99% of the time?
import { coverage, SOLVE } from "./validation/simulation.js";

const shares = coverage(200, 60);
SOLVE.forEach((name, k) => console.log(`${name.padEnd(5)} ${(100 * shares[k]).toFixed(1)}%`));
if (shares.some((share) => share < 0.9 || share > 0.99)) process.exitCode = 1;

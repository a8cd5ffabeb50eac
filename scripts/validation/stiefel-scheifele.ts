// The test problem of Stiefel and Scheifele, Linear and Regular Celestial Mechanics, 1971: 50 revolutions at
// e = 0.95, under J2 and a Moon on a circle.
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { norm, scale, subtract } from "../../src/astro/vector.js";
import { states, type Force, type OrbitFile } from "../../src/index.js";

export function stiefelScheifeleMissKm(): number {
  const [mu, radius, j2, moonMu, moonKm, rate] = [
    398601, 6371.22, 1.08265e-3, 4902.66, 384400, 2.665315780887e-6,
  ];
  const epoch = "2000-01-01T00:00:00Z";
  const start = parseUtc(epoch);
  const force: Force = {
    accelerate(p) {
      const size = (1.5 * j2 * mu * radius ** 2) / p.r ** 5;
      const flat = 5 * (p.z / p.r) ** 2;
      const angle = rate * (p.ttS - start);
      const moon = scale(
        [Math.sin(angle), (-Math.sqrt(3) / 2) * Math.cos(angle), -Math.cos(angle) / 2],
        moonKm,
      );
      const toMoon = subtract(moon, [p.x, p.y, p.z]);
      const [x, y, z] = moon.map(
        (value, i) => moonMu * (toMoon[i] / norm(toMoon) ** 3 - value / moonKm ** 3),
      );
      p.ax += x + size * p.x * (flat - 1);
      p.ay += y + size * p.y * (flat - 1);
      p.az += z + size * p.z * (flat - 3);
    },
  };
  const orbit: OrbitFile = {
    version: 1,
    epoch,
    frame: "J2000",
    state: { positionKm: [0, -5888.9727, -3400], velocityKmS: [10.691338, 0, 0] },
    model: { muKm3S2: mu, earthRadiusKm: radius, gravityDegree: 0, sun: false, moon: false },
  };
  const until = formatUtc(start + 288.12768941 * 86400);
  const [end] = [...states(orbit, { until, stepS: 86400, tolerance: 1e-14, extraForces: [force] })].slice(-1);
  return norm(subtract(end.positionKm, [-24219.0501, 227962.1064, 129753.4424]));
}

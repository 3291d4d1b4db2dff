/**
 * Return round values between two bounds, at least `gap` apart, each with its label.
 * @param {number} from
 * @param {number} to
 * @param {number} gap
 */
export function ticks(from, to, gap) {
  const power = 10 ** Math.floor(Math.log10(gap));
  const step = power * ([1, 2, 5].find((size) => size * power >= gap) ?? 10);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const first = Math.ceil(from / step - 1e-9);
  const count = Math.min(Math.floor(to / step + 1e-9) - first + 1, 200);
  return Array.from({ length: Math.max(count, 0) || 0 }, (_, i) => {
    const value = (first + i) * step;
    const text = decimals > 4 || step >= 1e6 ? short(value) : value.toFixed(decimals);
    return { value, text: value === 0 ? "0" : text.replaceAll("-", "−") };
  });
}

/** @param {number} value */
const short = (value) => Number(value.toPrecision(12)).toExponential().replace("e+", "e");

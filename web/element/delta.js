/**
 * Apply what pykin/app/session/delta.py sent. What has not changed stays the same object, so that
 * drawing can skip it.
 * @param {any} old
 * @param {any} change
 * @returns {any}
 */
export function changed(old, change) {
  if (!change?.$) return change;
  const next = Array.isArray(old) ? [...old] : { ...old };
  for (const [key, inner] of Object.entries(change.$)) next[key] = changed(old[key], inner);
  return next;
}

import { distance } from 'fastest-levenshtein';

/** A remedy for a misspelt name: the nearest known one, or else the choices. */
export function suggest(name: string, known: readonly string[], whenNone = 'Remove it.'): string {
  if (known.length === 0) return whenNone;
  const typed = name.slice(0, 64).toLowerCase();
  const gap = (candidate: string): number => distance(typed, candidate.toLowerCase());
  const nearest = known.reduce((best, candidate) => (gap(candidate) < gap(best) ? candidate : best));
  if (gap(nearest) <= Math.max(2, typed.length / 2)) return `Did you mean "${nearest}"?`;
  return `Use one of: ${known.slice(0, 30).join(', ')}.`;
}

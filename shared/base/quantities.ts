/** Not `toLocaleString`: loading ICU would cost the first hover more than all else. */
export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

/** "1 byte", "1,204 bytes". */
export const plural = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** "512 bytes", "1.5 MiB". */
export function formatSize(bytes: number): string {
  const units = ['KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), units.length);
  const unit = units[power - 1];
  return unit ? `${Number((bytes / 1024 ** power).toFixed(1))} ${unit}` : plural(bytes, 'byte');
}

/** "a, b or c". */
export function listOf(items: readonly string[], conjunction: 'and' | 'or'): string {
  const last = items.at(-1) ?? '';
  return items.length < 2 ? last : `${items.slice(0, -1).join(', ')} ${conjunction} ${last}`;
}

/** Gives the number of the part that an offset is in, where `---` lines part a YAML or .properties file. */
export function sectionsIn(text: string): (offset: number) => number {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= Array.from(text.matchAll(/^[#!]?---(?:[ \t]+#.*|[ \t]*)\r?$/gm), ({ index }) => index);
    let low = 0;
    for (let high = starts.length; low < high;) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

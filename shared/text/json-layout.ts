// Lays JSON out from its own text. Parsing and printing would round a 64-bit id and drop a repeated key.

const PIECE = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s{}[\],:"]+/g;

export function isJsonContainer(text: string): boolean {
  try {
    return /^\s*[{[]/.test(text) && typeof JSON.parse(text) === 'object';
  } catch {
    return false;
  }
}

/** The first lines of a valid JSON text, indented by two spaces. */
export function layOutJson(json: string, mostLines: number): string[] {
  const lines: string[] = [];
  let [line, depth] = ['', 0];
  const breakLine = (): void => {
    lines.push(line);
    line = '  '.repeat(depth);
  };
  for (const [piece] of json.matchAll(PIECE)) {
    if (lines.length >= mostLines) return lines;
    if (piece === '}' || piece === ']') {
      depth--;
      breakLine();
    }
    line += piece.startsWith('"')
      ? JSON.stringify(JSON.parse(piece))
      : piece === ':'
        ? ': '
        : piece.replace(/\s/g, '');
    if (piece === '{' || piece === '[') depth++;
    if (piece === '{' || piece === '[' || piece === ',') breakLine();
  }
  return [...lines, line];
}

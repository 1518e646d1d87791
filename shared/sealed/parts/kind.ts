// Which tool's rules a file's secrets follow. It parses nothing and loads nothing.
import { LIMITS } from '../../base/limits.ts';
import { PUBLIC_KEY_NAME, TOKEN_PREFIX, TOKEN_START } from '../../dotenvx/entries.ts';
import { isProse, syntaxOf } from '../../literals/recognise-syntax.ts';
import type { SourceText } from '../../literals/source-text.ts';
import { syntaxByContent } from '../../sops/syntax.ts';
import { lineAround, slice } from '../../text/span.ts';

export type TeamTool = 'sops' | 'dotenvx';

const DOTENVX = new RegExp(
  String.raw`^[ \t\ufeff]*(?:export +)?(?:${PUBLIC_KEY_NAME}[\w-]* *= *["'\x60]?0[23][\da-fA-F]{64}|[\w.-]+ *= *["'\x60]?${TOKEN_START})`,
  'm',
);

/** A README or a script may quote such a file without being one. */
export function teamToolOf(file: SourceText): TeamTool | undefined {
  const { text, fileName } = file;
  const sops = syntaxByContent(text, fileName);
  if (sops === 'binary' || sops === 'json') return 'sops';
  const mayBeDotenvx = text.includes(PUBLIC_KEY_NAME) || text.includes(TOKEN_PREFIX);
  if (!sops && !(mayBeDotenvx && DOTENVX.test(text))) return undefined;
  const syntax = syntaxOf(file)?.name ?? (isProse(file) && !fileName.endsWith('.txt') ? 'prose' : '.env');
  if (sops) return ['YAML', '.env', 'INI', '.properties'].includes(syntax) ? 'sops' : undefined;
  return syntax === '.env' || fileName.startsWith('.env') ? 'dotenvx' : undefined;
}

/** The file that a ciphertext holds, as far as its name tells: `config.yaml.age` is YAML. */
export const innerFile = (file: SourceText, text: string): SourceText => ({
  ...file,
  text,
  fileName: file.fileName.replace(/(?<=.)\.(?:age|enc|sops|vault)$/i, ''),
  languageId: '',
  surroundings: { ...file.surroundings, charset: undefined },
});

const TOKENS: Record<TeamTool, RegExp> = {
  sops: /ENC\[AES256_GCM,data:[^\]\s]*\]/g,
  dotenvx: new RegExp(String.raw`${TOKEN_START}[\w+/]*=*`, 'g'),
};

/** The tool whose token a cursor is on, or on the quotes of. It reads one line. */
export function teamTokenAt(text: string, offset: number): TeamTool | undefined {
  const line = lineAround(text, offset, LIMITS.tokenLength);
  const at = offset - line.start;
  return (['sops', 'dotenvx'] as const).find((tool) =>
    [...slice(text, line).matchAll(TOKENS[tool])].some(
      ({ index, 0: token }) => index - 1 <= at && at <= index + token.length + 1,
    ),
  );
}

// Which of its syntaxes a SOPS file is in.
import { TOKEN_MARK } from './parts/token.ts';
import type { Layout } from './parts/layout.ts';

export type SopsSyntax = 'yaml' | 'json' | 'dotenv' | 'ini' | 'binary';

/** The key under which a file of any other kind is one string of JSON. */
export const BINARY_KEY = 'data';

export async function layoutOf(syntax: SopsSyntax): Promise<Layout> {
  if (syntax === 'yaml') return (await import('./layouts/yaml.ts')).yaml;
  if (syntax === 'dotenv') return (await import('./layouts/dotenv.ts')).dotenv;
  return syntax === 'ini' ? (await import('./layouts/ini.ts')).ini : (await import('./layouts/json.ts')).json;
}

/** As sops decides for a file that it is to encrypt: by the exact ending, so that `.env.production` is binary. */
export function syntaxByName(fileName: string): SopsSyntax {
  const ending = /\.(ya?ml|json|env|ini)$/.exec(fileName)?.[1];
  return ending === 'json' || ending === 'ini'
    ? ending
    : ending === 'env'
      ? 'dotenv'
      : ending
        ? 'yaml'
        : 'binary';
}

const STARTS_AS_BINARY = /^\s*\{\s*"data"\s*:\s*"[^"]*"\s*,\s*"sops"\s*:/;

/** An encrypted file is known by its content, since git passes it under a temporary name. */
export function syntaxByContent(text: string, fileName: string): SopsSyntax | undefined {
  if (!text.includes(TOKEN_MARK)) return undefined;
  if (/^\s*\{/.test(text) && /"sops"\s*:\s*\{/.test(text) && /"mac"\s*:\s*"ENC\[/.test(text))
    return STARTS_AS_BINARY.test(text) && syntaxByName(fileName) === 'binary' ? 'binary' : 'json';
  if (/^sops_mac=ENC\[/m.test(text)) return 'dotenv';
  if (/^\[sops\]/m.test(text) && /^mac *= *ENC\[/m.test(text)) return 'ini';
  return /^["']?sops["']?:/m.test(text) && /\bmac["']?:[\s"'>|-]+ENC\[/.test(text) ? 'yaml' : undefined;
}

// The commands on values. In a file of SOPS or dotenvx they follow that tool's rules; elsewhere each ciphertext stands by itself.
import { fail } from '../../shared/base/result.ts';
import { ciphertextAt } from '../../shared/ciphers/find.ts';
import type { CommandArguments } from '../../shared/contract.ts';
import { type TeamTool, teamToolOf } from '../../shared/sealed/parts/kind.ts';
import type { Command, Session } from '../session/session.ts';

/** A .env file may hold other ciphertexts beside those of dotenvx. */
export function toolFor(session: Session, args: CommandArguments): TeamTool | undefined {
  const place = session.placeOf(args);
  const tool = place.ok ? teamToolOf(place.value.document) : undefined;
  if (!place.ok || tool !== 'dotenvx') return tool;
  const { document, spans } = place.value;
  const isOther =
    (args.format ?? tool) !== tool || spans.some(({ start }) => ciphertextAt(document.text, start));
  return isOther ? undefined : tool;
}

/** `undefined` where the format that is asked for can go into the file. */
export function formatMismatch(
  tool: TeamTool | undefined,
  { format }: CommandArguments,
): ReturnType<typeof fail> | undefined {
  if (tool === 'sops' && (format ?? tool) !== tool)
    return fail('usage', 'In a SOPS file, sops reads only its own format.');
  return !tool && (format === 'sops' || format === 'dotenvx')
    ? fail(
        'usage',
        `This is no file of ${format} yet. Encrypt File ("hashlens encrypt -f ${format} --in-place") makes it one.`,
      )
    : undefined;
}

const either =
  (name: keyof typeof import('./team-values.ts'), load: () => Promise<Command>): Command =>
  async (session, args) => {
    const tool = toolFor(session, args);
    return (
      formatMismatch(tool, args) ??
      (tool ? (await import('./team-values.ts'))[name] : await load())(session, args)
    );
  };

export const encrypt = either('encrypt', async () => (await import('./encrypt.ts')).encrypt);
export const reencrypt = either('reencrypt', async () => (await import('./encrypt.ts')).reencrypt);
export const decrypt = either('decrypt', async () => (await import('./decrypt.ts')).decrypt);
export const peekSecret = either('peekSecret', async () => (await import('./typed-secrets.ts')).peekSecret);
export const copySecret = either('copySecret', async () => (await import('./typed-secrets.ts')).copySecret);
export const editSecret = either('editSecret', async () => (await import('./typed-secrets.ts')).editSecret);
export const insertSecret = either(
  'insertSecret',
  async () => (await import('./typed-secrets.ts')).insertSecret,
);

import type { Choice, CommandArguments } from '../../shared/contract.ts';
import { type Command, type Services, withPlace } from '../services/command.ts';
import { addKey } from '../keys/add-key.ts';
import { pickChoice } from '../services/pick.ts';

const keep = (what: string): Choice => ({ id: '', label: `Keep the ${what}`, detail: '' });
const NEW_KEY: Choice = { id: '\0', label: 'Add a key…', detail: '' };

/** Asks for whichever of the format and the key the arguments leave open. An empty id leaves it to the server. */
async function pickFormatAndKey(
  services: Services,
  args: CommandArguments,
  isNew: boolean,
): Promise<CommandArguments | undefined> {
  if (args.format !== undefined || args.key !== undefined) return args;
  const catalog = await services.server.ask('hashlens/catalog', args);
  const format =
    catalog && (await pickChoice('Format', isNew ? catalog.formats : [keep('format'), ...catalog.formats]));
  if (!catalog || format === undefined) return undefined;
  // It has recipients of its own.
  if (format === 'age') return { ...args, format };
  const keys = isNew ? catalog.keys : [...(format ? [keep('key')] : []), ...catalog.keys, NEW_KEY];
  const picked = keys.length === 0 ? '' : await pickChoice('Key', keys);
  const key = picked === NEW_KEY.id ? await addKey(services) : picked;
  return key === undefined ? undefined : { ...args, format: format || undefined, key: key || undefined };
}

const afterPicking =
  (name: 'encrypt' | 'reencrypt', fixed: CommandArguments = {}): Command =>
  async (services, args) => {
    const place = withPlace(services, { ...fixed, ...args });
    const chosen = place && (await pickFormatAndKey(services, place, name === 'encrypt'));
    return chosen && services.server.run(name, chosen);
  };

export const encryptAs = afterPicking('encrypt');
export const reencrypt = afterPicking('reencrypt');
export const reencryptAll = afterPicking('reencrypt', { all: true });

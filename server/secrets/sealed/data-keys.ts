// The data keys of the SOPS files that have been opened. They stay in memory, so that a stale MAC shows as it is typed.
const MOST = 200;

const known = new Map<string, Uint8Array>();

export const knownDataKey = (keyId: string): Uint8Array | undefined => known.get(keyId);

export function rememberDataKey(keyId: string, dataKey: Uint8Array): void {
  known.set(keyId, dataKey);
  const [oldest] = known.keys();
  if (known.size > MOST && oldest !== undefined) known.delete(oldest);
}

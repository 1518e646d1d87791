// Decoded text may hold a private key among other things, as a service account's JSON does.

const HIDDEN = '(not shown)';

export function withoutPrivateKeys(text: string): string {
  const hidden = text
    .replace(/(-----BEGIN [A-Z0-9 ]{0,30}PRIVATE KEY[A-Z ]{0,10}-----)(?:[^-"]|-(?!----))*/g, `$1${HIDDEN}`)
    .replace(/(AGE-SECRET-KEY-)[A-Z0-9-]+|(LS0tLS1CRUdJTiB(?!DRVJU|QVUJM))[\w+/=]+/g, `$1$2${HIDDEN}`);
  return hidden.includes('"kty"')
    ? hidden.replace(/("(?:d|p|q|dp|dq|qi|k)"\s*:\s*")[^"]*/g, `$1${HIDDEN}`)
    : hidden;
}

// Whether a menu should offer to open a document's secrets.
import { ok } from '../../shared/base/result.ts';
import { ciphertextsIn } from '../../shared/ciphers/find.ts';
import { LONGEST_SEARCHED } from '../../shared/contract.ts';
import type { Query } from '../session/job.ts';

const SOPS_DOTENVX_OR_KUBERNETES = /ENC\[AES256_GCM|encrypted:B|kind["']?: *["']?Secret/;
const BASE64 = /[A-Za-z0-9+/]{22}/;

export const mayHaveSecrets: Query<'hashlens/mayHaveSecrets'> = (session, { uri = '' }) => {
  const document = session.documentAt(uri);
  if (!document || document.text.length > LONGEST_SEARCHED) return Promise.resolve(ok(true));
  const { text, fileName } = document;
  // Spring's settings, which may be in another file, can put any marks around a ciphertext.
  const mayHaveOwnMarks = /\.(?:properties|ya?ml)$/i.test(fileName) && BASE64.test(text);
  return Promise.resolve(
    ok(mayHaveOwnMarks || SOPS_DOTENVX_OR_KUBERNETES.test(text) || ciphertextsIn(text).length > 0),
  );
};

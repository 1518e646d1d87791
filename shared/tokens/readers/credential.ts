// Credentials whose issuer marks them with a prefix. Nothing is asked of the issuer, so nothing says whether one is live.
import { toBase62 } from '../../text/base62.ts';
import { toUtf8 } from '../../text/bytes.ts';
import { standingAlone } from '../../text/matching.ts';
import { crc32Of } from '../parts/crc32.ts';
import type { TokenReader } from '../parts/reading.ts';

/** GitHub and npm: the last six characters are the CRC-32 of the thirty before them, in base62. */
const hasBase62Crc = (token: string): boolean =>
  Array.from(toBase62(BigInt(crc32Of(toUtf8(token.slice(-36, -6))))))
    .reverse()
    .join('')
    .padStart(6, '0') === token.slice(-6);

/** GitLab's routable tokens: the last seven are the CRC-32 of all before them, in base36. */
const hasBase36Crc = (token: string): boolean | undefined =>
  token.includes('.')
    ? crc32Of(toUtf8(token.slice(0, -7)))
        .toString(36)
        .padStart(7, '0') === token.slice(-7)
    : undefined;

type Credential = readonly [source: string, title: string, check?: (token: string) => boolean | undefined];

const each = (titles: Record<string, string>, body: string, check?: Credential[2]): Credential[] =>
  Object.entries(titles).map(([prefix, title]) => [prefix + body, title, check]);

// prettier-ignore
const CREDENTIALS: readonly Credential[] = [
  ...each({
    ghp: 'GitHub personal access token', gho: 'GitHub OAuth token', ghu: 'GitHub App user token',
    ghs: 'GitHub App installation token', npm: 'npm access token',
  }, '_[A-Za-z0-9]{36}', hasBase62Crc),
  ['ghr_[A-Za-z0-9]{36,76}', 'GitHub refresh token'],
  ['github_pat_\\w{82}', 'GitHub fine-grained personal access token'],
  ...each({
    glpat: 'GitLab access token', gldt: 'GitLab deploy token', glrt: 'GitLab runner token',
    glptt: 'GitLab pipeline trigger token', glcbt: 'GitLab job token', gloas: 'GitLab application secret',
  }, '-[\\w-]{20,300}(?:(?:\\.[0-9a-z]{2})?\\.[0-9a-z]{9})?', hasBase36Crc),
  ...each({ AKIA: 'AWS access key id', ASIA: 'AWS temporary access key id' }, '[A-Z0-9]{16}'),
  ...each({
    sk_live: 'Stripe live secret key', sk_test: 'Stripe test secret key', rk_live: 'Stripe live restricted key',
    rk_test: 'Stripe test restricted key', pk_live: 'Stripe live publishable key', pk_test: 'Stripe test publishable key',
  }, '_[A-Za-z0-9]{24,247}'),
  ['whsec_[A-Za-z0-9+/]{32,64}=?', 'Webhook signing secret (Stripe or Svix)'],
  ...each({ xoxb: 'Slack bot token', xoxp: 'Slack user token', xapp: 'Slack app token', 'xox[aers]': 'Slack token' }, '-\\d[A-Za-z0-9-]{20,250}'),
  ['hooks\\.slack\\.com/services/T[A-Z0-9]+/B[A-Z0-9]+/[A-Za-z0-9]{24}', 'Slack webhook, with its secret'],
  ['AIza[\\w-]{35}', 'Google API key'],
  ['GOCSPX-[\\w-]{28}', 'Google OAuth client secret'],
  ['SG\\.[\\w-]{22}\\.[\\w-]{43}', 'SendGrid API key'],
  ['pypi-AgE[\\w-]{60,400}', 'PyPI API token'],
  ['dckr_pat_[\\w-]{27}', 'Docker Hub access token'],
  ['hvs\\.[\\w-]{24,300}', 'HashiCorp Vault service token'],
];

/** A placeholder repeats a character or two. */
const FEWEST_DISTINCT = 8;

export const credentialReader: TokenReader = {
  pattern: standingAlone(CREDENTIALS.map(([source]) => source).join('|'), '\\w'),
  read(token) {
    const [, title, check] = CREDENTIALS.find(([source]) => new RegExp(`^${source}$`).test(token)) ?? [];
    if (!title || new Set(token.slice(-20)).size < FEWEST_DISTINCT) return [];
    const isRight = check?.(token);
    const verdict =
      isRight === undefined ? '' : isRight ? ' · its checksum is right' : ' · its checksum is wrong';
    const detail =
      isRight === false
        ? 'It is mistyped or made up.'
        : 'Known by its prefix. Only its issuer knows whether it is in use.';
    return [
      {
        kind: 'credential',
        fields: { name: title, checksum: isRight === undefined ? undefined : isRight ? 'right' : 'wrong' },
        lines: [[{ strong: title }, verdict], [detail]],
      },
    ];
  },
};

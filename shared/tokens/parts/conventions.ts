// What a digest is, where a file or the text before it settles that without naming an algorithm.

export interface Convention {
  readonly file?: RegExp;
  /** Matches the text just before the digest. */
  readonly before?: RegExp;
  readonly after?: RegExp;
  /** Matches the digest's name, as lower-case words with spaces between them. */
  readonly name?: RegExp;
  /** Matches somewhere in the lines around it. */
  readonly near?: RegExp;
  readonly algorithms: readonly string[];
  readonly source: string;
  readonly title?: string;
}

const OBJECT = { algorithms: ['sha1', 'git-blob', 'sha256'], title: 'Git object id' };
export const COMMIT_TITLE = 'Git commit id';
const COMMIT = { algorithms: ['sha1', 'sha256'], title: COMMIT_TITLE };
/** For places where 256 bits would be something else. */
const SHA1_COMMIT = { ...COMMIT, algorithms: ['sha1'] };
const PGP = { algorithms: ['sha1'], title: 'OpenPGP key fingerprint' };
const [BY_NAME, BY_URL, BY_FILE, BY_LOCK] = ['its name', 'the reference', 'the file', 'the lock file'];
const AROUND = 'the lines around it';

/** The first that fits counts. */
// prettier-ignore
export const CONVENTIONS: readonly Convention[] = [
  { ...OBJECT, file: /^(?:packed-refs|\w*HEAD)$/, source: BY_FILE },
  { ...COMMIT, file: /^(?:\.git-blame-ignore-revs|git-rebase-todo)$/, source: BY_FILE },
  { ...OBJECT, before: /\/git\/(?:trees|blobs|tags)\/$|^index (?:[0-9a-f]+\.\.)?$|^(?:tree|object) $/, source: BY_URL },
  { ...OBJECT, name: /\b(?:git tree|git blob|git object|tree)(?: id| sha(?: 1)?| hash)?$/, source: BY_NAME },
  { ...COMMIT, before: /(?:\buses:\s*\S+@|\.git[#@]|(?:github|gitlab|bitbucket):\S+#|\/commits?\/|[?&;#](?:ref|rev|commit)=|git\+\S+[#@])$/, source: BY_URL },
  { ...SHA1_COMMIT, before: /\/(?:blob|tree|raw|blame|archive|tarball|zipball|tar\.gz|zip|legacy\.\w+|compare|snapshot|statuses|\+archive|\+)\/(?:\w+\.{2,3})?$/, source: BY_URL },
  { ...SHA1_COMMIT, before: /(?:github|gitlab|bitbucket|codeberg|gitea|\bgit\.|\/gh\/)\S*(?:\/(?:get|src)\/|[@#]|[?&;](?:sha|id|h|at)=)$|(?:raw\.githubusercontent\.com\/|\bgithub:)[^/\s]+\/[^/\s]+\/$/, source: BY_URL },
  { ...SHA1_COMMIT, before: /\bgit\s(?:.*\s)?(?:checkout|cherry-pick|revert|reset|show|fetch|rebase|bisect)\s(?:.*\s)?$|^From $|^(?:pick|parent|Fixes:) $/, source: 'the git command' },
  { ...SHA1_COMMIT, before: /prefix\W{1,8}[\w.-]+-$/i, source: 'the prefix of an archive' },
  { ...SHA1_COMMIT, before: /\w-$/, after: /^\.(?:tar|tgz|zip)\b/, source: 'the name of an archive' },
  { ...SHA1_COMMIT, before: /\d\.\d[\w.~-]*(?:\+(?:(?:sha|git|commit|build)\.?)?|-\d+-g|[.+~-]git\d*[.+-]?)$/i, source: 'the build stamp' },
  { ...COMMIT, name: /\b(?:git|commit|srcrev)(?: id| sha(?: 1)?| hash| rev| revision| ref| head| tag| short)*$|^srcrev /, source: BY_NAME },
  { ...SHA1_COMMIT, name: /\b(?:rev|revision|ref|reference|baseline|(?:github|head|base|merge|source|build) sha|vcs \w+)$/, source: BY_NAME },
  { ...SHA1_COMMIT, name: /^(?:before|after|id|hash)$/, near: /commit|refs\/heads/i, source: AROUND },
  { ...OBJECT, algorithms: ['sha1'], name: /^(?:sha|oid)$/, near: /commit|\bgit(?:hub|lab|ea)?\b|\bref\b/i, source: AROUND },

  { ...PGP, name: /\b(?:pgp|gpg|validpgpkeys|recv keys?|receive keys|trusted key|signingkey|apt key)\b|^fp$/, source: BY_NAME },
  { ...PGP, before: /\b(?:gpg2?|apt-key|keyserver|pgp|trusted-key)\b.*$/i, source: 'the text before it' },
  { ...PGP, name: /\b(?:keys?|fingerprint|id)$/, near: /\b(?:gpg|gnupg|pgp|keyserver|apt.key)/i, source: AROUND },
  { name: /\bthumbprints?\b|\b(?:cert|certificate|ssl|tls|ca) (?:sha \d+ )?(?:fingerprint|hash)s?$/, algorithms: ['sha1', 'sha256'], title: 'Certificate fingerprint', source: BY_NAME },

  { file: /^packages(?:\..+)?\.lock\.json$/, algorithms: ['sha512'], title: 'NuGet package hash', source: BY_LOCK },
  { before: /(?:^|[\s"'])[\w.+-]+\/\d[\w.+-]*(?:@[\w./-]+)?(?:#\w{32}:\w{40})?#$/, algorithms: ['md5'], title: 'Conan revision', source: BY_URL },
  { file: /^conan\.lock$/, before: /:$/, algorithms: ['sha1'], title: 'Conan package id', source: BY_LOCK },
  { before: /"zh:$/, algorithms: ['sha256'], title: 'Terraform provider archive hash', source: 'its label' },
  { file: /^(?:Cargo|poetry|Pipfile|uv|pdm|pixi|mix|rebar|pubspec|deno|Gemfile|Chart|MODULE\.bazel)\.lock$|^Package(?:\.resolved|\.swift)$|^\.cargo-checksum\.json$|^manifest\.toml$/, algorithms: ['sha256'], source: BY_LOCK },
  { file: /^pnpm-lock\.yaml$/, algorithms: ['sha256', 'md5'], source: BY_LOCK },
  { file: /^yarn\.lock$/, algorithms: ['sha1', 'sha512'], source: BY_LOCK },
  { file: /^(?:Podfile|Manifest)\.lock$/, algorithms: ['sha1'], source: BY_LOCK },
  { file: /^(?:composer|renv)\.lock$/, algorithms: ['md5', 'sha1'], source: BY_LOCK },
  { file: /\.nix$/, name: /\bhash$/, algorithms: ['sha256'], source: BY_FILE },
  { file: /\.sfv$/i, algorithms: ['crc32'], source: BY_FILE },
  { file: /\.(?:sol|vy|yul)$/, before: /\bbytes32\b.*0x$|(?:slot|hash|role|separator|topic|location|storage)\W+0x$/i, algorithms: ['keccak256'], source: 'the language' },
  { name: /\b(?:tx|txn|transaction|block) hash$|\btopics?(?: \d)?$/, before: /0x$/, algorithms: ['keccak256'], source: BY_NAME },
  { before: /\b(?:etag\W{1,8}(?:W\/\W{1,2}|quot;)?|gravatar\.com\/avatar\/)$/i, algorithms: ['md5'], source: 'the convention here' },
  { before: /\bntlm\W{1,8}$/i, algorithms: ['md4'], source: BY_NAME },
  { before: /checksum\W{1,8}$/i, algorithms: ['crc32', 'adler32'], source: BY_NAME },
];

// The manifests of package managers and archives, which also give each file's size.
import { claimOf, claimsOf, type Form, formPattern } from '../parts/form.ts';

const DEBIAN_SECTION = String.raw`(?:Checksums-)?(?<section>Files|MD5Sum|Sha\d+):[ \t]*`;

/** Release, .dsc, .changes and .buildinfo. Their other fields are no concern of ours. */
export const debian: Form = {
  name: 'Debian',
  readerFor({ text }) {
    if (!new RegExp(String.raw`^${DEBIAN_SECTION}\r?\n [\da-f]{32,128} +\d`, 'im').test(text))
      return undefined;
    let tag: string | undefined;
    return {
      pattern: formPattern(
        String.raw`${DEBIAN_SECTION}$| (?<digest>[\da-f]{32,128}) +\d+ +(?:\S+ \S+ )?(?<name>\S+)\s*$|(?<field>[\w-]+:.*)|(?<more>[ \t].*)`,
        'i',
      ),
      claims(match) {
        const { section, field, more } = match.groups ?? {};
        if (section ?? field) tag = section?.replace(/^(?:Files|MD5Sum)$/i, 'md5');
        if (tag === undefined) return [];
        return more === undefined ? claimOf(match, { tag, hasSize: true }) : undefined;
      },
    };
  },
};

export const hashdeep: Form = {
  name: 'hashdeep',
  readerFor({ text }) {
    const columns = /^\ufeff?%%%% HASHDEEP.*\r?\n%%%% size,([\w,]+),filename/.exec(text)?.[1]?.split(',');
    return (
      columns && {
        pattern: formPattern(String.raw`%%%%.*|\d+,(?<digests>(?:[\da-f]+,){${columns.length}})(?<name>.+)$`),
        claims: (match) =>
          claimsOf(match, /([\da-f]+)/g, (index) => ({ tag: columns[index], hasSize: true })),
      }
    );
  },
};

export const gentoo: Form = {
  name: 'Gentoo',
  readerFor: ({ text }) =>
    /^(?:DIST|EBUILD|AUX|MISC|DATA|MANIFEST) \S+ \d+ [A-Z]/m.test(text)
      ? {
          pattern: formPattern(
            String.raw`(?:IGNORE|TIMESTAMP) .*|(?<kind>[A-Z]+) (?<name>\S+) \d+ (?<digests>\w+ [\da-f]+(?: \w+ [\da-f]+)*)\s*$`,
          ),
          claims: (match) =>
            claimsOf(match, /(\w+) ([\da-f]+)/g, () => ({
              hasSize: true,
              name: (match.groups?.kind === 'AUX' ? 'files/' : '') + (match.groups?.name ?? ''),
            })),
        }
      : undefined,
};

/** A Python wheel's. Its digests are in base64url, and it lists some files with none. */
export const wheelRecord: Form = {
  name: 'Wheel RECORD',
  readerFor: ({ text }) =>
    /^.{1,1000},sha\d+=[\w-]{40,},\d*\r?$/m.test(text.slice(0, 100_000))
      ? {
          pattern: formPattern(String.raw`.*,,\s*$|"?(?<name>.+?)"?,(?<tag>\w+)=(?<digest>[\w-]+),\d*\s*$`),
          claims: (match) =>
            claimOf(match, { hasSize: true, name: match.groups?.name?.replaceAll('""', '"') }),
        }
      : undefined,
};

/** RFC 8493 writes three characters of a name with a percent sign. */
export const bagIt: Form = {
  name: 'BagIt',
  readerFor: ({ fileName }) =>
    /^(?:tag)?manifest-\w+\.txt$/.test(fileName)
      ? {
          pattern: formPattern(String.raw`(?<digest>[\dA-Fa-f]{32,128})[ \t]+\*?(?<name>.+)$`),
          claims: (match) =>
            claimOf(match, { name: match.groups?.name?.replace(/%(?:25|0A|0D)/gi, decodeURIComponent) }),
        }
      : undefined,
};

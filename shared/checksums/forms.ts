import { labelAlone, nameThenTag, underName } from './forms/labelled.ts';
import { bagIt, debian, gentoo, hashdeep, wheelRecord } from './forms/packages.ts';
import { bare, cksum, digestFirst, gnu, gpgGroups, namedSfv, nameFirst, sfv, tagged } from './forms/unix.ts';
import { certutil, powerShellCsv, powerShellList, powerShellTable } from './forms/windows.ts';
import type { Form } from './parts/form.ts';

/** A name may itself start or end with something like a digest, so the order matters: the first that reads a line wins. */
// prettier-ignore
export const FORMS: readonly Form[] = [
  debian, hashdeep, gentoo, wheelRecord, bagIt, powerShellCsv,
  gnu, tagged, underName, labelAlone, bare, certutil, powerShellList, powerShellTable, gpgGroups,
  namedSfv, cksum, nameThenTag, nameFirst, sfv, digestFirst,
];

// Addresses, with the checksum of EIP-55, and the selectors of functions and errors.
import { toHex, toUtf8 } from '../../text/bytes.ts';
import type { Line } from '../../text/lines.ts';
import { standingAlone } from '../../text/matching.ts';
import { clueFor } from '../parts/context.ts';
import { textBefore } from '../parts/names.ts';
import type { Reading, TokenContext, TokenReader } from '../parts/reading.ts';

async function keccak(): Promise<(text: string) => string> {
  const { keccak_256 } = await import('@noble/hashes/sha3.js');
  return (text) => toHex(keccak_256(toUtf8(text)));
}

const isContract = ({ fileName }: TokenContext): boolean => /\.(?:sol|vy|yul)$/.test(fileName);

function address(checksum: string | undefined, lead: string, summary: string, ...details: Line[]): Reading {
  return {
    kind: 'ethereum-address',
    fields: { checksum },
    lines: [[lead, { strong: 'Ethereum address' }, summary], ...details],
  };
}

export const addressReader: TokenReader = {
  pattern: standingAlone('0x[0-9a-fA-F]{40}'),
  read(token, around) {
    const digits = token.slice(2);
    const isNamed =
      isContract(around) ||
      /addr|contract|wallet|account|owner|\b(?:from|to|eth)\b/i.test(textBefore(around));
    const [hasLower, hasUpper] = [/[a-f]/.test(digits), /[A-F]/.test(digits)];
    const lead = isNamed ? '' : 'Probably ';
    if (!hasLower || !hasUpper)
      return isNamed || (hasLower && !clueFor(20, around))
        ? [address('none', lead, ' · in one case, so with no checksum')]
        : [];
    const refine = async (): Promise<Reading> => {
      const lower = digits.toLowerCase();
      const hash = (await keccak())(lower);
      const right = lower.replace(/[a-f]/g, (digit, at: number) =>
        hash.charAt(at) >= '8' ? digit.toUpperCase() : digit,
      );
      return right === digits
        ? address('right', '', ' · its EIP-55 checksum is right')
        : address('wrong', lead, ' · its EIP-55 checksum is wrong', ['A digit or its case is mistyped.']);
    };
    return [{ ...address(undefined, lead, ''), refine }];
  },
};

/** From ERC-20, ERC-165, ERC-721, ERC-1271 and Solidity's own errors. */
// prettier-ignore
const WELL_KNOWN = [
  'transfer(address,uint256)', 'transferFrom(address,address,uint256)', 'approve(address,uint256)', 'balanceOf(address)',
  'allowance(address,address)', 'totalSupply()', 'name()', 'symbol()', 'decimals()', 'owner()', 'ownerOf(uint256)',
  'supportsInterface(bytes4)', 'safeTransferFrom(address,address,uint256)', 'setApprovalForAll(address,bool)',
  'onERC721Received(address,address,uint256,bytes)', 'isValidSignature(bytes32,bytes)', 'Error(string)', 'Panic(uint256)',
];
const SIGNATURE = /\b\w{1,60}\([\w\s,[\]]{0,300}\)/g;
const SIGNATURE_REACH = 2048;

/** "f(uint a, bytes calldata b)" is hashed as "f(uint256,bytes)". */
const canonical = (signature: string): string =>
  signature.replace(/([(,])\s*([\w[\]]*)[^,)]*/g, '$1$2').replace(/\b(u?int)\b/g, (type) => `${type}256`);

export const selectorReader: TokenReader = {
  pattern: standingAlone('0x[0-9a-fA-F]{8}'),
  read(token, around) {
    const before = textBefore(around);
    const isNamed = isContract(around)
      ? /bytes4|selector|interface|\bsig/i.test(before)
      : /(?:selector|interface_?id|method_?id|sighash)\W+$/i.test(before);
    if (!isNamed || /^0x(?:(.)\1{3}){2}$/.test(token)) return [];
    const reading: Reading = {
      kind: 'ethereum-selector',
      fields: { certainty: 'context' },
      lines: [
        ['Probably ', { strong: 'Ethereum selector' }, ' or interface id'],
        ["A selector is the first four bytes of the Keccak-256 of a function's signature."],
      ],
    };
    const refine = async (): Promise<Reading> => {
      const { text, start } = around;
      const near =
        text.slice(Math.max(0, start - SIGNATURE_REACH), start + SIGNATURE_REACH).match(SIGNATURE) ?? [];
      const hashOf = await keccak();
      const signature = [...WELL_KNOWN, ...near.slice(0, 100).map(canonical)].find((each) =>
        hashOf(each).startsWith(token.slice(2).toLowerCase()),
      );
      return signature === undefined
        ? reading
        : {
            ...reading,
            fields: { certainty: 'proven', signature },
            lines: [[{ strong: 'Ethereum selector' }, ' of ', { code: signature }]],
          };
    };
    return [{ ...reading, refine }];
  },
};

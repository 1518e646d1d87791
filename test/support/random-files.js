// Seeded files for SOPS, in the many ways that people write them.
import fc from 'fast-check';

const pick = (...choices) => fc.constantFrom(...choices);
const text = fc.oneof(
  fc.string({ maxLength: 12 }),
  fc.string({ unit: pick(...'a1 \n\t:#-"\'\\{[,é😀\u2028\x85\x07'), maxLength: 10 }),
  pick('yes', 'null', '~', '1_0', '0x1F', '2024-01-02', '1e3', 'line\nbreak\n', 'two\nlines', '<<', '12:30'),
);
// prettier-ignore
const PLAIN = pick('word', 'two words', 'yes', 'Off', 'TRUE', 'false', '~', 'null', '0', '-0', '+7', '017', '08', '0o27', '0x1F', '0b101', '-0x1f', '1_000', '1__0', '_1',
  '9007199254740993', '-9223372036854775808', '99999999999999999999', '1.50', '3.', '.5', '.5_0', '-.5', '1e21', '1E-7', '1e999', '-0.0', '.inf', '-.INF', '.NaN', '1.2.3', '0x', '+',
  '2024-01-02', '2024-1-2', '2024-02-30', '2024-01-02T03:04:05.500+02:00', '2024-01-02t3:4:5Z', '2024-01-02 03:04:05', '2024-01-02T03:04:05', '12:30', 'http://a/b#c',
  '!!str 12', '!!float 3', '!!binary aGk=', '!custom 12', '&anchor held');
const quoted = text.map((each) =>
  JSON.stringify(each).replace(
    /[\x7f-\x9f\u2028]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  ),
);
const KEYS = ['a', 'b', 'data', 'pass_unencrypted', 'é', '"a:b"', '"10"', '"2"', 'x_secret'];
const comment = fc.option(pick(' note', 'tight', ' keep', ' é: [x]'), { freq: 2, nil: undefined });
const trimmings = fc.record({ above: comment, beside: comment, gap: fc.boolean(), foot: comment });

const { map: yamlTree } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 3 },
    {
      weight: 3,
      arbitrary: fc
        .oneof(PLAIN, quoted, pick('[]', '{}', '', "'it''s'", '[1, two, "3"]', '{k: v, n: 1.0}'))
        .map((source) => ({ source })),
    },
    pick('|', '|-', '>').map((block) => ({ block })),
    tie('map'),
    fc.record({
      items: fc.array(fc.tuple(fc.constant(undefined), tie('node'), trimmings), {
        minLength: 1,
        maxLength: 3,
      }),
      isFlush: fc.boolean(),
    }),
  ),
  map: fc.record({
    items: fc.uniqueArray(fc.tuple(pick(...KEYS), tie('node'), trimmings), {
      minLength: 1,
      maxLength: 4,
      selector: ([key]) => key,
    }),
  }),
}));

function yamlLines({ items }, indent) {
  const pad = ' '.repeat(indent);
  return items.flatMap(([key, node, { above, beside, gap, foot }], index) => {
    const head =
      `${pad}${key ? `${key}:` : '-'} ${node.source ?? node.block ?? ''}`.trimEnd() +
      (beside && (node.source || node.block || (key && node.items)) ? ` #${beside}` : '');
    const body = node.block
      ? [`${pad}   first`, `${pad}   second`]
      : node.items
        ? yamlLines(node, key && node.isFlush ? indent : indent + 2)
        : [];
    return [
      ...(gap && index > 0 ? [''] : []),
      ...(above ? [`${pad}#${above}`] : []),
      head,
      ...body,
      ...(foot && !above && index === items.length - 1 ? [`${pad}#${foot}`] : []),
    ];
  });
}

const lines = (list) => `${list.join('\n')}\n`;
const yaml = fc
  .array(yamlTree, { minLength: 1, maxLength: 2 })
  .map((trees) => trees.map((tree) => lines(yamlLines(tree, 0))).join('---\n'));

const name = pick('A', 'B', 'data', 'pass_unencrypted', 'x_secret', '10', '2');
const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    quoted,
    pick('1', '-0', '1.50', '1e21', '1E-7', 'true', 'null', '[]', '{}'),
    tie('object'),
    fc.array(tie('value'), { maxLength: 3 }).map((items) => `[${items.join(', ')}]`),
  ),
  object: fc
    .uniqueArray(fc.tuple(name, tie('value')), { minLength: 1, maxLength: 4, selector: ([key]) => key })
    .map((members) => `{\n${members.map(([key, value]) => `  "${key}": ${value}`).join(',\n')}\n}`),
}));

const flat = (values, sign, comments) =>
  fc
    .uniqueArray(fc.tuple(name, values, fc.option(comments, { freq: 2 })), {
      minLength: 1,
      maxLength: 4,
      selector: ([key]) => key,
    })
    .map((entries) =>
      lines(
        entries.flatMap(([key, value, above]) => [...(above === null ? [] : [above]), key + sign + value]),
      ),
    );
const dotenv = flat(
  pick('', 'plain', '"quoted" # not a comment', 'a\\nb', 'a=b', ' spaced ', 'é', 'C:\\x'),
  '=',
  pick('# note', '#', ''),
);
const section = flat(
  pick(
    '',
    'plain',
    '"quoted"',
    "' spaced '",
    'a ; beside',
    'a #b',
    '`a;b`',
    '"""two\nlines"""',
    'one \\\n  two',
    'é',
    '"a" and "b"',
  ),
  ' = ',
  pick('; note', '# one\n# two', ''),
);

export const RANDOM_FILES = {
  'a.yaml': yaml,
  'a.json': object.map((source) => `${source}\n`),
  'a.env': dotenv,
  'a.ini': fc
    .tuple(section, section, section)
    .map(([top, first, second]) => `${top}\n; about\n[first]\n${first}[second]\n${second}`),
};

export const RANDOM_RULES = pick(
  {},
  {},
  { encrypted_regex: '^(data|a|A|first)$' },
  { unencrypted_regex: '(?i)^B\\z' },
  { encrypted_suffix: '_secret', mac_only_encrypted: true },
  { unencrypted_comment_regex: 'keep' },
  { encrypted_comment_regex: 'note' },
);

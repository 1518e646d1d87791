import type { FindLiterals } from './parts/literal.ts';

export interface Syntax {
  readonly name: string;
  /** Language ids, as VS Code and other LSP editors send them. */
  readonly languages: readonly string[];
  readonly files?: RegExp;
  /** How a file starts that is surely in it, whatever its name. */
  readonly starts?: RegExp;
  /** Set where a string needs no quotes. */
  readonly hasBareValues?: true;
  /** Parsers are large, so each loads on first use. */
  load(): Promise<FindLiterals>;
  /** For a document that the parser refuses. */
  loadLenient?(): Promise<FindLiterals>;
}

const from = (load: () => Promise<{ findLiterals: FindLiterals }>) => async (): Promise<FindLiterals> =>
  (await load()).findLiterals;

const script = (programs: string): RegExp => new RegExp(`^#!.{0,100}\\b(?:${programs})[\\d.]*(?:\\s|$)`);

// prettier-ignore
export const SYNTAXES: readonly Syntax[] = [
  { name: 'JSON', languages: ['json', 'jsonc', 'jsonl', 'snippets'], files: /\.json[cl]?$/i, starts: /^\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:/,
    load: from(() => import('./languages/json.ts')) },
  { name: 'YAML', languages: ['yaml', 'ansible', 'yaml.ansible', 'dockercompose', 'github-actions-workflow', 'spring-boot-properties-yaml',
      'yaml.docker-compose', 'helm', 'jinja-yaml'],
    files: /\.ya?ml(?:\.(?:j2|jinja2?|tpl|tmpl|gotmpl))?$/i, hasBareValues: true,
    load: from(() => import('./yaml/strict.ts')), loadLenient: from(() => import('./yaml/lenient.ts')) },
  { name: 'TOML', languages: ['toml'], files: /\.toml$/i,
    load: from(() => import('./languages/toml.ts')) },
  { name: '.env', languages: ['dotenv', 'env'], files: /^\.env(?:\.(?!sh$)[\w.-]+)?$|\.env$/i, hasBareValues: true,
    load: from(() => import('./languages/dotenv.ts')) },
  { name: 'INI', languages: ['ini', 'dosini'], files: /\.(?:ini|cfg|cnf|conf|gitconfig|npmrc|pypirc)$|^credentials$/i, hasBareValues: true,
    load: from(() => import('./languages/ini.ts')) },
  { name: 'Ansible inventory', languages: ['ansible_hosts'], hasBareValues: true,
    load: from(() => import('./languages/inventory.ts')) },
  { name: '.properties', languages: ['properties', 'java-properties', 'jproperties', 'spring-boot-properties'],
    files: /\.properties$/i, hasBareValues: true, load: from(() => import('./languages/properties.ts')) },
  { name: 'XML', languages: ['xml', 'xsl', 'svg'], files: /\.(?:xml|xsl|svg|csproj|plist|config)$/i, starts: /^\ufeff?<\?xml /, hasBareValues: true,
    load: async () => (await import('./languages/markup.ts')).xml },
  { name: 'HTML', languages: ['html', 'vue', 'svelte'], files: /\.(?:html?|vue|svelte)$/i, hasBareValues: true,
    load: async () => (await import('./languages/markup.ts')).html },
  { name: 'Shell', languages: ['shellscript', 'sh', 'bash', 'zsh'], files: /\.(?:ba|z)?sh$/i, starts: script('(?:ba|da|k|z)?sh'), hasBareValues: true,
    load: from(() => import('./languages/shell.ts')) },
  { name: 'JavaScript', languages: ['javascript', 'javascriptreact'], files: /\.[cm]?jsx?$/i, starts: script('node'),
    load: async () => (await import('./languages/javascript.ts')).javascript },
  { name: 'TypeScript', languages: ['typescript'], files: /\.[cm]?ts$/i,
    load: async () => (await import('./languages/javascript.ts')).typescript },
  { name: 'TSX', languages: ['typescriptreact'], files: /\.tsx$/i,
    load: async () => (await import('./languages/javascript.ts')).typescriptWithJsx },
  { name: 'Python', languages: ['python'], files: /\.pyi?$/i, starts: script('python'),
    load: from(() => import('./languages/python.ts')) },
  { name: 'Go', languages: ['go'], files: /\.go$/i,
    load: from(() => import('./languages/go.ts')) },
  { name: 'Java', languages: ['java'], files: /\.java$/i,
    load: from(() => import('./languages/java.ts')) },
  { name: 'C#', languages: ['csharp', 'cs'], files: /\.cs$/i,
    load: from(() => import('./languages/csharp.ts')) },
  { name: 'Rust', languages: ['rust'], files: /\.rs$/i,
    load: from(() => import('./languages/rust.ts')) },
  { name: 'PHP', languages: ['php'], files: /\.(?:php\d?|phtml)$/i, starts: /^(?:#!.*\r?\n)?<\?php\s/,
    load: from(() => import('./languages/php.ts')) },
  { name: 'Ruby', languages: ['ruby'], files: /\.(?:rb|rake|gemspec|ru)$|^(?:Gem|Rake|Vagrant|Pod|Fast)file$/i, starts: script('ruby'),
    load: from(() => import('./languages/ruby.ts')) },
  { name: 'Kotlin', languages: ['kotlin', 'kotlinscript'], files: /\.kts?$/i,
    load: from(() => import('./languages/kotlin.ts')) },
  { name: 'HCL', languages: ['hcl', 'terraform', 'terraform-vars', 'opentofu'], files: /\.(?:hcl|tf|tfvars|tofu|nomad)$/i,
    load: from(() => import('./languages/hcl.ts')) },
  { name: 'PowerShell', languages: ['powershell', 'ps1'], files: /\.ps[dm]?1$/i, starts: script('pwsh'),
    load: from(() => import('./languages/powershell.ts')) },
  { name: 'Dockerfile', languages: ['dockerfile'], files: /^(?:Docker|Container)file(?:\.[\w-]+)?$|\.dockerfile$/i, hasBareValues: true,
    load: from(() => import('./languages/dockerfile.ts')) },
];

// Which of the texts that we do not compile may use code by naming it, and which only describe or process its files.

const wordsOf = (list: string): string => list.trim().split(/\s+/).join("|");

/** Documentation, styles, media, data and logs. */
const INERT_ENDINGS =
  wordsOf(`md markdown rst adoc txt log lock lockb sum map snap patch diff csv tsv po pot xlf tsbuildinfo
  css scss sass less styl svg png jpe?g gif webp avif ico pdf woff2? ttf otf eot mp[34] webm wav zip gz tgz jar wasm node
  pem key crt sqlite db`);

/** Tools that check, format, count or bundle files, and never call what the files export. */
const CHECKING_TOOLS =
  wordsOf(`[jt]sconfig eslint prettier biome oxlint stylelint knip cspell typedoc tailwind lint-?staged
  codecov nyc c8 stryker sonar-project renovate dependabot labeler dependency-cruiser solid-assist tsup turbo nodemon`);

/** The names of files in which a path or a name is no use of the code. */
export const INERT_FILES = new RegExp(
  `\\.(${INERT_ENDINGS})$|[.-]lock\\.\\w+$|^\\.?(${CHECKING_TOOLS})(rc)?([.-]|$)|^\\.\\w*(ignore|attributes)$|` +
    "^(npm-shrinkwrap|launch|components)\\.json$|^(CODEOWNERS|LICEN[CS]E|README|CHANGELOG|NOTICE|AUTHORS)$",
  "i",
);

/** Settings whose paths choose files to check, watch or ship, or tell where an import leads. */
export const INERT_KEYS =
  /^[@~#^.]|include|exclude|ignore|coverage|watch|alias|^(files|paths|content|input|entry|entryPoints|url|homepage|description|summary|\$ref|\$schema|working-directory|sourceRoot|root|rootDir|outDir)$/i;

/** The keys of a `package.json` that tell where an import of the package leads. */
export const ENTRY_KEYS = /^(main|module|browser|types|typings|exports|import|require|default|bin)$/;

/** Commands that run a file as a program, or treat it as text. Neither calls its exports. */
export const INERT_COMMANDS = new RegExp(
  `(?<![\\w./-])(${wordsOf(`node nodemon tsx ts-node(-dev)? vite-node bun deno pm2 tsc esbuild tsup swc babel rollup eslint prettier biome
    oxlint madge jest vitest mocha ava rimraf rm cp mv mkdir cd cat echo chmod git COPY ADD WORKDIR`)})["']?,?\\s`,
);

/** The end of a command line where the next word is a module that the command loads and calls. */
export const LOADING_OPTION =
  /\s(-R|--[\w-]*(reporters?|format(ter)?|plugins?|loader|transform|environment|setup|teardown|runner|resolver|config))[\s=]+["']?$/i;

/** Folders that hold all the code of a package, as it is written or as it is built. */
export const CODE_ROOTS = /^(src|source|lib|dist|build|out|esm|cjs)$/;

/** Code near a string that shows it to be a path on disk, and not that of a URL. */
export const MARKS_OF_FILE_PATH =
  /__dirname|import\.meta|cwd\(\)|\b(path\.)?(join|resolve)\(\s*["'`]|readdir|(dir|directory|folder)["']?\s*[:=]/i;

/** Other languages, whose `order.total` is a member of an object of their own. */
export const OTHER_LANGUAGES =
  /\.(py|rb|go|rs|java|kt|scala|swift|dart|cs|c|cc|cpp|h|hpp|m|php|exs?|lua|sql|tf|gradle|proto|prisma)$/;

/** Files of keys and values. */
export const SETTINGS_FILES = /\.(json[c5]?|ya?ml|toml|ini|properties|conf|cfg)$|\/\.[^/.]+$|\/\.env\.[^/]+$/;

/** Pages and components, which reach an export through an import or as a global, and whose other words are prose. */
export const PAGE_FILES = /\.(html?|ejs|vue|svelte|astro|mdx)$/;

/** Settings whose value is a label for people. */
export const LABEL_KEYS = /^(name|displayName|title|label|description|summary|author|keywords)$/i;

/** A line of a compose file or a `docker run` that mounts a folder, as in `- ./libs:/app/libs`. Mounting loads nothing. */
export const VOLUME_MOUNT = /(?:^\s*-|\s-v|\s--volume)[\s=]+["']?[^\s:]+:\/[^\s/]\S*$/;

import { wordsOf } from "../../vocabulary/words";
import { CALL_STEP, GLOBAL, INSTANCE_STEP } from "../resolve/type";

/** A kind of outside system, in the words that a message uses for it. */
export type Outside = "the network" | "a database" | "the file system" | "another process" | "the browser's storage";

/** Something of a package or the platform, by the names that lead to it: `node:fs` with `promises`, `readFile`. */
export interface ForeignName {
  /** A package, a built-in such as `node:fs`, or `global`. */
  readonly origin: string;
  readonly path: readonly string[];
}

function table(entries: Partial<Record<Outside, string>>): ReadonlyMap<string, Outside> {
  const pairs = Object.entries(entries) as [Outside, string][];
  return new Map(pairs.flatMap(([outside, names]) => names.split(/\s+/).map((name) => [name, outside] as const)));
}

/** A name that ends in `/` stands for every package of that scope. */
const PACKAGES = table({
  "the file system":
    "node:fs fs-extra graceful-fs chokidar rimraf mkdirp glob fast-glob globby del conf electron-store",
  "another process":
    "node:child_process node:cluster node:worker_threads execa cross-spawn shelljs node-pty simple-git dockerode puppeteer puppeteer-core playwright playwright-core serialport",
  "a database": `node:sqlite bun:sqlite pg pg-promise postgres mysql mysql2 mariadb mssql tedious oracledb sqlite sqlite3 better-sqlite3
    mongodb mongoose redis ioredis iovalkey memcached memjs keyv knex kysely sequelize sequelize-typescript typeorm drizzle-orm slonik
    cassandra-driver neo4j-driver couchbase nano pouchdb level lowdb nedb dexie idb arangojs faunadb meilisearch algoliasearch
    @prisma/client @mikro-orm/ @redis/ @elastic/elasticsearch @opensearch-project/ @libsql/ @neondatabase/ @planetscale/ @upstash/
    @vercel/postgres @vercel/kv @clickhouse/ @influxdata/ @pinecone-database/ @qdrant/ @google-cloud/firestore @nestjs/mongoose`,
  "the network": `node:http node:https node:http2 node:net node:tls node:dgram node:dns axios got ky node-fetch cross-fetch undici ofetch
    superagent request request-promise needle ws socket.io-client eventsource graphql-request soap ssh2 ssh2-sftp-client basic-ftp ftp
    ldapjs ldapts nodemailer mailgun.js mailgun-js postmark resend twilio stripe braintree square razorpay paypal-rest-sdk plaid aws-sdk
    minio cloudinary firebase firebase-admin googleapis openai groq-sdk cohere-ai replicate ollama octokit amqplib kafkajs mqtt nats
    bull bullmq bee-queue pusher ably web-push apn discord.js telegraf node-telegram-bot-api twitter-api-v2 auth0 contentful airtable
    mixpanel posthog-node @aws-sdk/ @azure/ @google-cloud/ @google/genai @google/generative-ai @anthropic-ai/sdk @mistralai/ @sendgrid/
    @mailchimp/ @slack/ @octokit/ @gitbeaker/ @supabase/ @firebase/ @paypal/ @adyen/ @mollie/ @vonage/ @notionhq/ @hubspot/ @linear/sdk
    @grpc/grpc-js @apollo/client @nestjs/axios @nestjs-modules/mailer @kubernetes/client-node @temporalio/client @segment/`,
});

const GLOBALS = table({
  "the network":
    "fetch XMLHttpRequest WebSocket EventSource WebTransport RTCPeerConnection navigator.sendBeacon $.ajax",
  "the browser's storage": "localStorage sessionStorage indexedDB caches",
  "another process": "Worker SharedWorker Bun.spawn Deno.Command",
  "the file system": "Bun.file Bun.write Deno.readFile Deno.readTextFile Deno.writeFile Deno.writeTextFile",
});

/** What I/O packages export besides their clients: values, errors, descriptions of requests, and plain helpers. */
const HARMLESS =
  /(Error|Exception|Command|Id|ID|Identifier|Schema|Builder|Options|Config|Credentials?|Headers|Agent|Cache|Link|Source|Token|Stats|Dirent|Types|Decimal\d*|Timestamp|Long|Binary|UUID|Request|Response|Message|Metadata|Result|Row|Document|List|Address|Column|To(One|Many))$|^(is[A-Z]|constants$|escape|gql$|sql$|use[A-Z]|validate|format)/;

/** The outside system that calling or building this talks to, if it is known to talk to one. */
export function outsideReachedBy({ origin, path }: ForeignName): Outside | undefined {
  if (origin === GLOBAL) return GLOBALS.get(path[0] ?? "") ?? GLOBALS.get(path.slice(0, 2).join("."));
  if (origin === "@angular/common") return path[0] === "HttpClient" ? "the network" : undefined;
  const outside = PACKAGES.get(origin) ?? PACKAGES.get(origin.slice(0, origin.indexOf("/") + 1));
  if (!outside || path.some((step) => /^\(\d/.test(step))) return undefined;
  if (outside === "a database" && staysInMemory(path)) return undefined;
  const firstUse = path.findIndex((step) => step === INSTANCE_STEP || step === CALL_STEP);
  const names = firstUse < 0 ? path : path.slice(0, firstUse);
  return names.some((name) => HARMLESS.test(name) && !/^(DataSource|[a-z]\w*(Request|Message|Id))$/.test(name))
    ? undefined
    : outside;
}

const PARTS_OF_QUERY = /^(literal|fn|col|cast)$/;
const WRITES_OF_ROW = /^(save|update|destroy|reload|restore|increment|decrement|remove|deleteOne|populate|\$\w+)$/;

/** A piece of a query, or work on a row that is already loaded. */
function staysInMemory(path: readonly string[]): boolean {
  const [type, step, member] = path;
  if (type === "Model" && step === INSTANCE_STEP && member !== undefined) return !WRITES_OF_ROW.test(member);
  return PARTS_OF_QUERY.test(path.at(-1) ?? "");
}

/** Part of Node or the browser, as opposed to a driver or an SDK. */
export function isPlatform(origin: string): boolean {
  return origin === GLOBAL || origin.startsWith("node:");
}

const CLOCK_AND_CHANCE: ReadonlyMap<string, string> = new Map([
  ["Date.now", "the clock"],
  ["performance.now", "the clock"],
  ["Math.random", "randomness"],
  ["crypto.randomUUID", "randomness"],
  ["crypto.randomBytes", "randomness"],
  ["crypto.randomInt", "randomness"],
  ["crypto.getRandomValues", "randomness"],
]);

/** What makes a call's result differ from run to run, short of I/O. */
export function chanceReadBy({ origin, path }: ForeignName): string | undefined {
  return CLOCK_AND_CHANCE.get((origin === "node:crypto" ? ["crypto", ...path] : path).join("."));
}

const TECHNOLOGIES = new Set(
  `sql mysql postgres postgresql pg sqlite mssql oracle mariadb mongo mongodb redis memcached dynamo dynamodb cassandra firestore firebase
  supabase prisma elasticsearch smtp imap sendgrid mailgun mailchimp gmail twilio slack telegram stripe paypal braintree s3 sqs sns ses
  aws azure gcs kafka rabbit rabbitmq amqp mqtt ftp sftp ssh webdav ldap grpc github gitlab`.split(/\s+/),
);
const CHANNELS = new Set(
  "email mail sms http rest api database db file disk cloud webhook push payment remote".split(" "),
);
const FRONTS = new Set("gateway repository repo database db dao mailer api".split(" "));
const AGENTS = new Set(
  "client sender service notifier notification storage store logger connection connector provider processor writer reader transport adapter driver uploader system".split(
    " ",
  ),
);
const VALUES = new Set(
  `error exception builder parser formatter options config configuration settings query statement command request response message
  event dto entity model schema mapper id url uri key result record row document credentials validator serializer dialect template
  factory address payload params filter namespace name path type types`.split(/\s+/),
);

/**
 * Whether a class's name says that it fronts an outside system: `MySqlUsers`, `SmsSender`, `PaymentGateway`.
 * In a package that is itself named after a technology, every class may be, so there that word says nothing.
 */
export function namesOutsideSystem(name: string, packageName = ""): boolean {
  const words = wordsOf(name).filter((word) => word !== "impl");
  const last = words.at(-1) ?? "";
  if (VALUES.has(last) || words.some((word) => /^(memory|fake|mock|stub|null|noop|dummy)$/.test(word))) return false;

  // `SettingsGitHub` holds settings, while `SettingsRepository` stores them.
  if (!FRONTS.has(last) && !AGENTS.has(last) && words.some((word) => /^(config|settings|options)$/.test(word))) {
    return false;
  }
  if (FRONTS.has(last) || technologiesIn(name).some((word) => !packageName.includes(word))) return true;
  return AGENTS.has(last) && words.slice(0, -1).some((word) => CHANNELS.has(word));
}

/** The products and protocols that a name mentions. */
export function technologiesIn(name: string): string[] {
  const words = wordsOf(name);
  const pairs = words.slice(1).map((word, index) => `${words[index]}${word}`);
  return [...words, ...pairs].filter((word) => TECHNOLOGIES.has(word));
}

/** A way to reach the outside, or a product that offers one: `sms`, `file`, `PayPal`. */
export function namesChannel(name: string): boolean {
  const word = name.toLowerCase();
  return CHANNELS.has(word) || TECHNOLOGIES.has(word) || word === "console";
}

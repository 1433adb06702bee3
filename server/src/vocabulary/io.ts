// The packages, globals and words by which code is known to talk to an outside system.

/** A kind of outside system, in the words that a message uses for it. */
export type Outside =
  | "the network"
  | "a database"
  | "the file system"
  | "another process"
  | "the browser's storage"
  | "the device's storage";

function table(entries: Partial<Record<Outside, string>>): ReadonlyMap<string, Outside> {
  const pairs = Object.entries(entries) as [Outside, string][];
  return new Map(pairs.flatMap(([outside, names]) => names.split(/\s+/).map((name) => [name, outside] as const)));
}

/** Packages that exist to do I/O. A name that ends in `/` stands for every package of that scope. */
export const IO_PACKAGES = table({
  "the file system":
    "node:fs fs-extra graceful-fs chokidar rimraf mkdirp glob fast-glob globby del conf electron-store expo-file-system react-native-fs",
  "another process":
    "node:child_process node:cluster node:worker_threads execa cross-spawn shelljs node-pty simple-git dockerode puppeteer puppeteer-core playwright playwright-core serialport",
  "a database": `node:sqlite bun:sqlite pg pg-promise postgres mysql mysql2 mariadb mssql tedious oracledb sqlite sqlite3 better-sqlite3
    mongodb mongoose redis ioredis iovalkey memcached memjs keyv knex kysely sequelize sequelize-typescript typeorm drizzle-orm slonik
    cassandra-driver neo4j-driver couchbase nano pouchdb level lowdb nedb dexie idb arangojs faunadb meilisearch algoliasearch
    @prisma/client @mikro-orm/ @redis/ @elastic/elasticsearch @opensearch-project/ @libsql/ @neondatabase/ @planetscale/ @upstash/
    @vercel/postgres @vercel/kv @clickhouse/ @influxdata/ @pinecone-database/ @qdrant/ @google-cloud/firestore @nestjs/mongoose
    @tursodatabase/ @electric-sql/pglite @db/ expo-sqlite`,
  "the network": `node:http node:https node:http2 node:net node:tls node:dgram node:dns axios got ky node-fetch cross-fetch undici ofetch
    superagent request request-promise needle ws socket.io-client eventsource graphql-request soap ssh2 ssh2-sftp-client basic-ftp ftp
    ldapjs ldapts nodemailer mailgun.js mailgun-js postmark resend twilio stripe braintree square razorpay paypal-rest-sdk plaid aws-sdk
    minio cloudinary firebase firebase-admin googleapis openai groq-sdk cohere-ai replicate ollama octokit amqplib kafkajs mqtt nats
    bull bullmq bee-queue pusher ably web-push apn discord.js telegraf node-telegram-bot-api twitter-api-v2 auth0 contentful airtable
    mixpanel posthog-node @aws-sdk/ @azure/ @google-cloud/ @google/genai @google/generative-ai @anthropic-ai/sdk @mistralai/ @sendgrid/
    @mailchimp/ @slack/ @octokit/ @gitbeaker/ @supabase/ @firebase/ @paypal/ @adyen/ @mollie/ @vonage/ @notionhq/ @hubspot/ @linear/sdk
    @grpc/grpc-js @apollo/client @nestjs/axios @nestjs-modules/mailer @kubernetes/client-node @temporalio/client @segment/
    @vercel/blob @vercel/edge-config @netlify/blobs @trpc/client openapi-fetch wretch redaxios urql @urql/core pocketbase appwrite
    node-appwrite @sanity/client @react-native-firebase/ @huggingface/inference @langchain/openai @langchain/anthropic @langchain/aws
    @langchain/google-genai @langchain/google-vertexai @langchain/mistralai @langchain/groq @langchain/cohere @langchain/ollama`,
  "the device's storage":
    "@react-native-async-storage/async-storage react-native-mmkv react-native-keychain expo-secure-store @capacitor/preferences",
});

/** Exports that do I/O, as `package#name`, where the package as a whole does not or the name looks like a helper's. */
export const IO_EXPORTS = table({
  "the network": `@angular/common#HttpClient ai#generateText ai#streamText ai#generateObject ai#streamObject ai#generateImage
    ai#embed ai#embedMany @aws-sdk/lib-dynamodb#DynamoDBDocument`,
  "a database": "@vercel/postgres#sql",
});

/** A function also stands for its twin that ends in `Sync`, and `Bun.x` for the export `x` of the module `bun`. */
export const IO_GLOBALS = table({
  "the network": `fetch $fetch XMLHttpRequest WebSocket EventSource WebTransport RTCPeerConnection navigator.sendBeacon $.ajax
    Bun.fetch Bun.s3 Bun.S3Client Bun.connect Deno.connect Deno.connectTls Deno.resolveDns`,
  "a database": "Bun.sql Bun.SQL Bun.redis Bun.RedisClient Deno.openKv Deno.Kv",
  "the browser's storage": "localStorage sessionStorage indexedDB caches",
  "another process": "Worker SharedWorker Bun.spawn Bun.$ Deno.Command",
  "the file system": `Bun.file Bun.write Deno.readFile Deno.readTextFile Deno.writeFile Deno.writeTextFile Deno.open Deno.create
    Deno.copyFile Deno.rename`,
});

/** Clients that a tool generates into the project's own folders, and the package whose driver each of them is. */
export const GENERATED_CLIENTS: ReadonlyMap<string, string> = new Map([["PrismaClient", "@prisma/client"]]);

/** What I/O packages export besides their clients: values, errors, descriptions of requests, and plain helpers. */
export const NON_IO_EXPORT =
  /(Error|Exception|Command|Id|ID|Identifier|Schema|Builder|Options|Config|Credentials?|Headers|Agent|Cache|Link|Source|Token|Stats|Dirent|Types|Decimal\d*|Timestamp|Long|Binary|UUID|Request|Response|Message|Metadata|Result|Row|Document|List|Address|Column|To(One|Many))$|^(is[A-Z]|constants$|escape|gql$|sql$|use[A-Z]|validate|format)/;

/** A function such as `sendMessage` does I/O, though its name ends like that of a value. */
export const ACTS_ON_VALUE = /^[a-z]\w*(Request|Message|Id)$/;

/** A function that an SDK exports does I/O if its name has one of these words. The others build values, as `where` does. */
export const IO_VERBS = new Set(
  `get set add put post patch delete del head options list copy update remove insert save load read write fetch ofetch got ky axios request
  send upload download stream pipeline connect disconnect create open start run execute call invoke publish subscribe sign verify
  snapshot value push track identify search sync migrate transaction chat generate embed pull graphql paginate wait reload`.split(
    /\s+/,
  ),
);

/** These only return the SDK's handle on a service, which later calls use. */
export const GETS_HANDLE = /^get(Apps?|Auth|Firestore|Database|Storage|Functions|Messaging|Analytics)$/;

export const PARTS_OF_QUERY = /^(literal|fn|col|cast)$/;
export const WRITES_OF_ROW =
  /^(save|update|destroy|reload|restore|increment|decrement|remove|deleteOne|populate|\$\w+)$/;

export const CLOCK_AND_CHANCE: ReadonlyMap<string, string> = new Map([
  ["Date.now", "the clock"],
  ["performance.now", "the clock"],
  ["Math.random", "randomness"],
  ["crypto.randomUUID", "randomness"],
  ["crypto.randomBytes", "randomness"],
  ["crypto.randomInt", "randomness"],
  ["crypto.getRandomValues", "randomness"],
]);

export const TECHNOLOGIES = new Set(
  `sql mysql postgres postgresql pg sqlite mssql oracle mariadb mongo mongodb redis memcached dynamo dynamodb cassandra firestore firebase
  supabase prisma elasticsearch smtp imap sendgrid mailgun mailchimp gmail twilio slack telegram stripe paypal braintree s3 sqs sns ses
  aws azure gcs kafka rabbit rabbitmq amqp mqtt ftp sftp ssh webdav ldap grpc github gitlab`.split(/\s+/),
);
export const CHANNELS = new Set(
  "email mail sms http rest api database db file disk cloud webhook push payment remote".split(" "),
);
export const GATEWAY_NOUNS = new Set("gateway repository repo database db dao mailer api".split(" "));
export const CLIENT_NOUNS = new Set(
  "client sender service notifier notification storage store logger connection connector provider processor writer reader transport adapter driver uploader system".split(
    " ",
  ),
);
export const VALUE_NOUNS = new Set(
  `error exception builder parser formatter options config configuration settings query statement command request response message
  event dto entity model schema mapper id url uri key result record row document credentials validator serializer dialect template
  factory address payload params filter namespace name path type types`.split(/\s+/),
);

export const FILE_PROBE = /\.(access|exists|l?stat)(Sync)?$/;
/** Calls that close or listen, which say less about what code does than connecting or sending. */
export const CONNECTION_UPKEEP = /\.(on|once|off|(add|remove)\w*Listeners?|close|destroy|end|terminate|unref)$/;
/** Code that calls these manages files and sockets, so its arithmetic is about sizes and ages and is no business rule. */
export const HOUSEKEEPING =
  /^(l?stat|exists|access|readdir|realpath|native|mkdir|rm|rmdir|unlink|cp|sync|connect|createConnection|createServer|define\w+)(Sync)?$/;
/** Many drivers are built by a function, and not with `new`. */
export const MAKES_CLIENT = /^create(Client|Pool|Connection|Transport)$/;
export const RESPONSE_STATUS = /^(ok|status|statusCode|rowCount|code)$/;
export const SENDING = /(mail|smtp|sms|transport)\w*\.send\w*$|\bsend(E?mail|Sms)$/i;
/** Of a callee, with its names joined by dots. */
export const STORING =
  /\b(db|database|pool|connection|knex|prisma|localStorage)\.(.*\.)?(query|execute|insert|save|create|update|setItem)\w*$|\b(write|append)File(Sync)?$/i;
export const MESSAGE_SERVICES = /mail|sendgrid|postmark|resend|twilio|vonage|slack|telegra|discord|web-push|apn|pusher/;

export const HTTP_METHOD = /^(get|post|put|patch|delete)$/;

/** Words by which a call says that it does I/O, where the code behind it does not show that. */
export const IO_WORDS = /^(fetch|query|db|database|sql|http|axios|fs|smtp|redis|prisma|knex)$/;

/** A class or object with one of these methods is the model of an ORM. */
export const FINDS_ROWS = ["findOne", "findAll", "findById"];

/** The prefix by which code may name a global through the global object. */
export const GLOBAL_OBJECT = /^(globalThis|global|window|self)\./;

/** Bundlers replace `process.env.NAME` in the text for these names, and leave `process.env` itself empty. */
export const INLINED_VARIABLE = /^(NEXT_PUBLIC|REACT_APP|EXPO_PUBLIC|GATSBY|VUE_APP|VITE|STORYBOOK|PLASMO_PUBLIC)_/;
/** With one of these, a project may have any variable replaced in that way. */
export const BUNDLERS =
  /^(webpack|vite|next|nuxt|parcel|react-scripts|expo|react-native|@rspack\/core|@rollup\/plugin-replace)$/;

/** What a parameter is called that takes a well-known client or global, and then what its type is called. */
export const ROLE_NAMES: readonly (readonly [RegExp, string, string])[] = [
  [/^(axios|got|ky|superagent)$/, "http", "HttpClient"],
  [/^(prisma|prismaClient|knex|drizzle)$/, "db", "Db"],
  [/^(fs|fsp|fse|fsPromises)$/, "fileSystem", "FileSystem"],
  [/^(bcrypt|bcryptjs|argon2)$/, "hasher", "Hasher"],
  [/^(local|session)Storage$/, "storage", "KeyValueStorage"],
  [/^fetch$/, "fetcher", "Fetcher"],
  [/^now$/, "now", "Clock"],
  [/^now$/, "clock", "Clock"],
];

import type { Model } from "../../facts/model";
import { freeActivityNamesFor } from "../../facts/queries/role-names";
import type { FilePath } from "../../syntax/place";
import type { WorkspaceView } from "../../workspace/view";
import { captures, neighboursOf } from "../text/habits";

/** Words that say how a class does its job, which its abstraction should not know. */
const TECHNOLOGY =
  /^(?:Default|Base|Abstract|Basic|Simple|Standard|Concrete|Real|Live|Local|Remote|Native|Legacy|Cached|Caching|InMemory|Memory|Node|Browser|Electron|Console|Disk|FileSystem|File|Fs|Json|Xml|Csv|Https?|HTTPS?|Rest|Grpc|GraphQL|WebSocket|Tcp|Udp|S?[Ff]tp|Smtp|SMTP|Imap|Ldap|Mqtt|Amqp|MySql|MySQL|Postgres(?:ql|QL)?|Pg|Sqlite|SQLite|Sql|SQL|Oracle|Mongo(?:Db|DB|ose)?|Redis|Dynamo(?:Db|DB)?|Elastic(?:search)?|Prisma|TypeOrm|TypeORM|Sequelize|Knex|Firebase|Firestore|Supabase|Kafka|RabbitMq|RabbitMQ|Aws|AWS|S3|Sqs|Sns|Ses|Azure|Gcp|Google|GitHub|Stripe|PayPal|Paypal|Twilio|SendGrid|Sendgrid|Mailgun|Slack|Axios|Fetch)+(?=[A-Z][a-z])/;

/** Here files are the subject, and not the means. */
const ABOUT_FILES = /^File(?:Repository|Controller|\w*(?:Dto|Entity))$/;

/** The name of a class that does things for others, as opposed to a value. */
const SERVES =
  /(?:Service|Repository|Repo|Client|Gateway|Store|Cache|Registry|Factory|Engine|UseCase|(?<!Ord|Us|Custom|Lett|Fold|Memb|Numb|Err|Col|Auth|Vect|Head)[eo]r)$/;

/** Names for the abstraction of a class, best first, in the project's manner: `SmtpMailer` gives `Mailer` or `IMailer`. */
export function interfaceNamesFor(workspace: WorkspaceView, file: FilePath, className: string): string[] {
  const general = withoutTechnology(className);
  const stems = [...new Set([general, className])];
  const nearby = interfacesNear(workspace, file);
  const prefix = prefixOf(nearby);
  if (prefix !== "") return [...stems.map((stem) => prefix + stem), `${prefix}${general}Api`];
  const suffix = suffixOf(nearby);
  const plain = [...stems.filter((stem) => stem !== className), `${general}Like`, `${className}Like`, `${general}Api`];
  return suffix === undefined ? plain : [...stems.map((stem) => stem + suffix), ...plain];
}

/**
 * The same, where its operations are known. A `Lamp` that turns on and off is `Switchable`, a `UserService` has a
 * `UserServiceApi`, and a `UserDto` without operations is `UserData`. `Like` is left for values such as `Money`.
 */
export function abstractionNamesFor(
  { workspace, model }: { readonly workspace: WorkspaceView; readonly model: Model },
  file: FilePath,
  className: string,
  operations: readonly string[] | "data",
): string[] {
  const usual = interfaceNamesFor(workspace, file, className);
  const lastResort = usual.findIndex((name) => name.endsWith("Like"));
  if (lastResort < 0) return usual;
  if (operations === "data") return usual.toSpliced(lastResort, 0, dataNameFor(className));
  const general = withoutTechnology(className);
  const byActivity = freeActivityNamesFor(model.hierarchy, className, operations, "");
  return usual.toSpliced(lastResort, 0, ...byActivity, ...(SERVES.test(general) ? [`${general}Api`] : []));
}

function dataNameFor(className: string): string {
  const subject = className.replace(/(?<=.)(?:Dto|DTO|Entity|Model)$/, "");
  return subject + (/(?:Data|Info|Options|Props|State|Config)$/.test(subject) ? "Shape" : "Data");
}

export function withoutTechnology(className: string): string {
  const plain = className.replace(/(?<=.)(?:Impl|Implementation|Adapter)$/, "");
  const general = plain.replace(TECHNOLOGY, "");
  return /^(?:Api|Service|Client)$/.test(general) || ABOUT_FILES.test(plain) ? plain : general;
}

/** `I` where most of the interfaces nearby have it, or else nothing. */
export function interfacePrefixIn(workspace: WorkspaceView, file: FilePath): string {
  return prefixOf(interfacesNear(workspace, file));
}

function prefixOf(names: readonly string[]): string {
  return names.filter((name) => /^I[A-Z][a-z]/.test(name)).length * 2 > names.length ? "I" : "";
}

function suffixOf(names: readonly string[]): string | undefined {
  return ["Interface", "Port", "Contract"].find(
    (suffix) => names.filter((name) => name.endsWith(suffix)).length * 2 > names.length,
  );
}

/** Props, options and the like follow conventions of their own. */
function interfacesNear(workspace: WorkspaceView, file: FilePath): string[] {
  return neighboursOf(workspace, file)
    .flatMap((neighbour) => captures(workspace.textOf(neighbour) ?? "", /^\s*(?:export )?interface (\w+)/gm))
    .filter(
      (name) =>
        /^I[A-Z][a-z]/.test(name) || !/(Props|State|Options|Config|Params|Args|Dto|DTO|Request|Response)$/.test(name),
    );
}

// What we know of dependency containers, as data.

export interface Container {
  readonly kind: "nest" | "angular" | "inversify" | "tsyringe";
  readonly packageName: string;
  /** The decorator that gives a parameter its token. */
  readonly inject: string;
}

/** A class is built by a container if it has one of the `decorators`, imported from one of the `packages`. */
export const CONTAINERS: readonly (Container & { readonly packages: RegExp; readonly decorators: RegExp })[] = [
  {
    kind: "nest",
    packageName: "@nestjs/common",
    inject: "Inject",
    packages: /^@nestjs\//,
    decorators: /^(Inject\w*|Controller|Resolver|WebSocketGateway|Catch|Processor|(Command|Query|Events)Handler)$/,
  },
  {
    kind: "angular",
    packageName: "@angular/core",
    inject: "Inject",
    packages: /^@angular\/core$/,
    decorators: /^(Injectable|Service|Component|Directive|Pipe|NgModule)$/,
  },
  {
    kind: "inversify",
    packageName: "inversify",
    inject: "inject",
    packages: /(^|\/)inversify(-\S+)?$/,
    decorators: /^(injectable|inject|provide|controller)$/,
  },
  {
    kind: "tsyringe",
    packageName: "tsyringe",
    inject: "inject",
    packages: /^tsyringe$/,
    decorators: /^(injectable|inject|singleton|scoped|autoInjectable)$/,
  },
];

/** The decorators of frameworks that build a class as the containers do, but that we write no wiring for. */
const OTHER_BUILDERS = /^(Module|JsonController|customElement)$/;

/**
 * Whether a decorator of this name has a framework build the object and call its methods, but leave its fields alone.
 * The package and the letter case are not asked, since other containers use the same words for the same thing.
 */
export function onlyBuildsObject(decorator: string): boolean {
  const patterns = [OTHER_BUILDERS, ...CONTAINERS.map((it) => it.decorators)];
  return patterns.some((it) => new RegExp(it, "i").test(decorator));
}

/** The names that class decorators of dependency containers tend to have. */
export const CONTAINER_DECORATOR = /^@\w*(inject|service|controller|component|provide|singleton|resolver)/i;

/** Decorators of a parameter that tell a container where to look for a provider, and name no token. */
export const INJECTION_QUALIFIERS = /^(Optional|Self|SkipSelf|Host|optional)$/;

/** Nest calls these on every instance that it provides, and awaits one that has `then`. */
export const NOTICED_BY_NEST =
  /^(then|onModule(Init|Destroy)|onApplication(Bootstrap|Shutdown)|beforeApplicationShutdown)$/;

/** Angular's decorators whose argument may list providers. */
export const TAKES_PROVIDERS = /^(Component|Directive|NgModule)$/;

/** The keys of a module under which the container finds the classes to build. */
export const REGISTERS_CLASSES = /^(providers|controllers)$/;

/** The keys of a module or provider under which a class is only a token. */
export const NAMES_TOKEN = /^(exports|inject|deps|provide|useExisting)$/;

/** Callees that are given a class, and do not register it. */
export const ASKS_FOR_CLASS = /\b(get|resolve|[iI]nject|forwardRef|overrideProvider|describe)$/;

/** Callees whose first argument is a token. */
export const TAKES_TOKEN = /^([iI]nject|(\w+\.)?bind|container\.register\w*)$/;

/** The text of a file that may show how the project writes its tokens. */
export const IMPORTS_CONTAINER = /["'](@nestjs\/common|\S*inversify|tsyringe)["']/;

/** The text of a file that may configure or start an Angular application. */
export const MAY_START_ANGULAR = /ApplicationConfig|bootstrap/;

/** The decorators by which a container fills a field. */
export const INJECTS_FIELD = /^([iI]nject\w*|multiInject)$/;

/** Callees that make a stand-in for a class, and never build it. */
export const MOCKS_CLASS = /\b(mock\w*|Mock\w*|ofType|createSpy\w*|createStubInstance|toBeInstanceOf)$/;

/** What Nest builds anew for each class that asks for it, though its decorator cannot be read. */
export const TRANSIENT_IN_NEST = /\b(INQUIRER|PinoLogger)\b/;

/** What means something else to a service than to the Angular component that provides it. */
export const TIED_TO_COMPONENT = /\b(ChangeDetectorRef|Attribute|Host\w*|host|viewProviders)\b/;

/** The ends of an Inversify binding, and the calls and decorators of tsyringe, that give all classes one instance. */
export const SHARES_INSTANCE =
  /\b(in(Singleton|Request)Scope|to(ConstantValue|Factory|Provider|Function)|register(Singleton|Instance)|useValue|instanceCachingFactory|Lifecycle\.(Singleton|\w+Scoped)|singleton)\b/;

/** The token by which a Nest provider gets the class that asks for it. */
export const ASKING_CLASS = /\bINQUIRER\b/;

/** The name of a member that holds a logger. */
export const LOGGER_NAME = /^[_#]?log(ger)?$/i;

/** The hooks that a container calls by name on each of its objects, with a name that it does not call. */
export const NAMES_FOR_HOOKS: ReadonlyMap<string, string> = new Map([
  ["onModuleInit", "init"],
  ["onApplicationBootstrap", "start"],
  ["onModuleDestroy", "destroy"],
  ["beforeApplicationShutdown", "prepareShutdown"],
  ["onApplicationShutdown", "shutDown"],
  ["ngOnInit", "init"],
  ["ngOnDestroy", "destroy"],
]);

/** The text of a file whose classes one of the containers may build. */
export const MENTIONS_CONTAINER = /["'](@nestjs\/|@angular\/core|[^\s"']*inversify|tsyringe)/;

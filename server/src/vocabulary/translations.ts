// The Spanish, Portuguese and French words for what the other lists name in English.
import { wordsOf } from "./words";

const ENGLISH: ReadonlyMap<string, string> = new Map(
  Object.entries({
    save: "guardar guarda salvar salva gravar persistir almacenar armazenar sauvegarder enregistrer",
    load: "cargar carregar",
    insert: "insertar inserir",
    create: "crear criar creer cadastrar",
    update: "actualizar atualizar",
    delete: "eliminar borrar excluir deletar supprimer",
    send: "enviar envia mandar envoyer",
    notify: "notificar",
    print: "imprimir imprime imprimer",
    show: "mostrar exibir afficher",
    export: "exportar",
    format: "formatear formatar",
    generate: "generar gerar generer",
    calculate: "calcular calcula calculer",
    validate: "validar valida valider",
    verify: "verificar",
    authenticate: "autenticar",
    report: "reporte informe relatorio rapport",
    invoice: "factura fatura facture",
    discount: "descuento desconto",
    email: "correo courriel",
    notification: "notificacion notificacao notificaciones notificacoes",
    notifier: "notificador",
    repository: "repositorio",
    persistence: "persistencia",
    file: "archivo arquivo fichier",
    printer: "impresora impressora impresor impressor",
    exporter: "exportador",
    validator: "validador",
    calculator: "calculadora calculador",
    type: "tipo",
  }).flatMap(([english, words]) => words.split(" ").map((word) => [word, english] as const)),
);

const DATABASE = /\b(base|banco) (de )?(datos|dados|donnees)\b|\bbd\b/;

/** The lower-case words of a name, in English where they are known: `enviarCorreo` gives `send`, `email`. */
export function englishWordsOf(name: string): string[] {
  const text = wordsOf(name).join(" ").normalize("NFD").replace(/\p{M}/gu, "").replace(DATABASE, "database");
  return text.split(" ").map((word) => ENGLISH.get(word) ?? word);
}

/** These languages put the main noun first, as in `RepositorioDePedidos`. */
export function leadingNounOf(name: string): string | undefined {
  const [first] = englishWordsOf(name);
  return first === wordsOf(name)[0] ? undefined : first;
}

import { SaxesParser } from "saxes";
import { quote } from "../../data/names.ts";
import { countOf } from "../../errors/wording.ts";
import { faultAt, weightIn, type GraphCollector } from "./collector.ts";
import { DeclaredNodes } from "./declared-nodes.ts";
import { DeclaredAttributes, type Declaration } from "./xml-attributes.ts";

const DEEPEST = 1000;

type Attributes = Record<string, string | undefined>;

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** A node or an edge whose closing tag is still to come. Either may hold a graph of its own. */
type Item =
  | { owner: "node"; node: number }
  | { owner: "edge"; attributes: Attributes; /** From a declared attribute. */ weight?: string; dynamic?: boolean };

/**
 * GraphML and GEXF, which both have `<node id>` and `<edge source target>`. They differ in how extra attributes are
 * declared: `<key>` and `<data>` in the first, `<attribute>` and `<attvalue>` in the second.
 */
export async function readXmlGraph(pieces: AsyncIterable<string>, collector: GraphCollector): Promise<void> {
  const parser = new SaxesParser();
  const declared = new DeclaredNodes(collector);
  const known = new DeclaredAttributes();
  /** The open tags, and beside each the node or edge that it begins. */
  const path: { name: string; attributes: Attributes; item?: Item }[] = [];
  let format: string | undefined;
  let declaration: Declaration | undefined;
  let defaultWeight: string | undefined;
  /** How many tags are open inside a value. They are the writer's own, whatever their names. */
  let foreign = 0;
  let [graphs, text, timed, clashes] = [0, "", false, 0];

  function declare(attributes: Attributes, group: Attributes = {}): void {
    const { id = "" } = attributes;
    const name = (attributes["attr.name"] ?? attributes.title ?? id).trim();
    declaration = { name, dynamic: group.mode === "dynamic" };
    const scope = (attributes.for ?? group.class ?? "all").toLowerCase();
    if (known.declare(id, scope, declaration) && collector.edges > 0)
      throw faultAt(
        parser.line,
        "the weight is declared after edges that may use it. Move its declaration before them.",
      );
  }

  function setValue(item: Item | undefined, id: string | undefined, value = ""): void {
    if (!item || id === undefined) return;
    const attribute = known.find(item.owner, id);
    if (item.owner === "edge") {
      if (known.isWeight(attribute)) Object.assign(item, { weight: value, dynamic: attribute.dynamic });
    } else if (format === "GraphML" && /^(label|name)$/i.test(attribute.name)) collector.nodes.name(item.node, value);
  }

  function begin(name: string, attributes: Attributes): Item | undefined {
    if (name === "node") {
      const node = declared.declare(attributes.id, parser.line);
      collector.nodes.name(node, attributes.label ?? "");
      return { owner: "node", node };
    }
    if (name === "edge") {
      collector.directed ||= attributes.directed === "true" || attributes.type === "directed";
      return { owner: "edge", attributes };
    }
    if (name === "key" || name === "attribute") declare(attributes, path.at(-1)?.attributes);
    else if (name === "attvalue")
      setValue(path.findLast(({ item }) => item)?.item, attributes.for ?? attributes.id, attributes.value);
    else if (name === "graph") {
      if (path.length === 1 && ++graphs > 1) throw faultAt(parser.line, "a second graph begins. Keep one to a file.");
      collector.directed ||= (attributes.edgedefault ?? attributes.defaultedgetype) === "directed";
      timed ||= attributes.mode === "dynamic";
    } else if (name === "hyperedge")
      throw faultAt(parser.line, "a hyperedge joins more than two nodes. List its pairs as edges.");
    return undefined;
  }

  /** An edge's own `weight` comes first, then an attribute of that name, then its default. One that changes in time leads. */
  function addEdge({ attributes, weight, dynamic }: Item & { owner: "edge" }): void {
    const [own, given] = [weightIn(attributes.weight, parser.line), weightIn(weight, parser.line)];
    if (own !== undefined && given !== undefined && own !== given && !dynamic) clashes++;
    const chosen = (dynamic ? (given ?? own) : (own ?? given)) ?? weightIn(defaultWeight, parser.line);
    declared.join(attributes.source, attributes.target, chosen, parser.line);
  }

  function open(name: string, attributes: Attributes): void {
    format ??= name === "graphml" ? "GraphML" : name === "gexf" ? "GEXF" : undefined;
    if (!format) throw faultAt(parser.line, `this XML begins with ${quote(name)}. Give GraphML or GEXF.`);
    if (path.length > DEEPEST)
      throw faultAt(parser.line, `tags are nested over ${DEEPEST} deep. Check that they close.`);
    if (["data", "default"].includes(path.at(-1)?.name ?? "")) foreign++;
    else path.push({ name, attributes, item: begin(name, attributes) });
    text = "";
  }

  function close(): void {
    if (foreign > 0) {
      foreign--;
      return;
    }
    const { name, attributes, item } = path.pop() ?? {};
    if (name === "default" && declaration) declaration.fallback = text.trim();
    else if (name === "data") setValue(path.at(-1)?.item, attributes?.key, text);
    else if (item?.owner === "edge") addEdge(item);
    else if (name === "key" || name === "attribute") [declaration, defaultWeight] = [undefined, known.defaultWeight()];
  }

  parser.on("opentag", (tag) => open(localName(tag.name), tag.attributes));
  parser.on("closetag", close);
  parser.on("text", (more) => (text += more));
  parser.on("cdata", (more) => (text += more));
  parser.on("error", ({ message }) => {
    throw faultAt(
      parser.line,
      `the XML is faulty (${message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 100)}). Check that it is whole.`,
    );
  });
  let begun = false;
  for await (const piece of pieces) {
    // XML forbids blank lines before its declaration, but they do no harm.
    const rest: string = begun ? piece : piece.trimStart();
    begun ||= rest !== "";
    parser.write(rest);
  }
  parser.close();
  declared.checkAllDeclared();
  collector.decisions.push(`Read as ${format}.`);
  if (clashes > 0) {
    collector.warnings.push(
      `On ${countOf(clashes, "edge")}, an attribute named weight differs from the edge's own weight. The edge's own was kept.`,
    );
  }
  if (timed)
    collector.warnings.push("The file's graph changes in time. Its times were ignored, and every edge is kept.");
}

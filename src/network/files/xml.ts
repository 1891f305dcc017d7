import { SaxesParser } from "saxes";
import { quote } from "../../data/names.ts";
import { faultAt, weightIn, type GraphCollector } from "./collector.ts";
import { DeclaredNodes } from "./declared-nodes.ts";

type Attributes = Record<string, string | undefined>;

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/**
 * GraphML and GEXF, which both have `<node id>` and `<edge source target>`. They differ in how extra attributes are
 * declared: `<key>` and `<data>` in the first, `<attribute>` and `<attvalue>` in the second.
 */
export async function readXmlGraph(pieces: AsyncIterable<string>, collector: GraphCollector): Promise<void> {
  const parser = new SaxesParser();
  const declared = new DeclaredNodes(collector);
  const weightKeys = new Set<string | undefined>();
  const nameKeys = new Set<string | undefined>();
  let format: string | undefined;
  let key: string | undefined;
  let edge: Attributes | undefined;
  let defaultWeight: string | undefined;
  let [node, depth, graphs, text, timed] = [-1, 0, 0, "", false];

  function declareKey(attributes: Attributes): void {
    key = attributes.id;
    const name = (attributes["attr.name"] ?? attributes.title ?? key)?.toLowerCase();
    if (name === "weight" && attributes.for !== "node") weightKeys.add(key);
    if ((name === "label" || name === "name") && attributes.for !== "edge") nameKeys.add(key);
  }

  function open(name: string, attributes: Attributes): void {
    format ??= name === "graphml" ? "GraphML" : name === "gexf" ? "GEXF" : undefined;
    if (!format) throw faultAt(parser.line, `this XML begins with ${quote(name)}. Give GraphML or GEXF.`);
    if (name === "key" || name === "attribute") declareKey(attributes);
    else if (name === "data") key = attributes.key;
    else if (name === "graph") {
      if (depth === 1 && ++graphs > 1) throw faultAt(parser.line, "a second graph begins. Keep one to a file.");
      collector.directed ||= (attributes.edgedefault ?? attributes.defaultedgetype) === "directed";
      timed ||= attributes.mode === "dynamic";
    } else if (name === "node") {
      node = declared.declare(attributes.id, parser.line);
      collector.nodes.name(node, attributes.label ?? "");
    } else if (name === "edge") {
      edge = { ...attributes };
      collector.directed ||= attributes.directed === "true" || attributes.type === "directed";
    } else if (name === "attvalue" && edge && weightKeys.has(attributes.for)) edge.weight = attributes.value;
    else if (name === "hyperedge")
      throw faultAt(parser.line, "a hyperedge joins more than two nodes. List its pairs as edges.");
    depth++;
    text = "";
  }

  function close(name: string): void {
    depth--;
    if (name === "default" && weightKeys.has(key)) defaultWeight = text;
    else if (name === "data" && edge && weightKeys.has(key)) edge.weight = text;
    else if (name === "data" && !edge && node >= 0 && nameKeys.has(key)) collector.nodes.name(node, text);
    else if (name === "node") node = -1;
    else if (name === "edge" && edge) {
      const weight = edge.weight ?? defaultWeight;
      declared.join(
        edge.source,
        edge.target,
        weight === undefined ? weight : weightIn(weight, parser.line),
        parser.line,
      );
      edge = undefined;
    }
  }

  parser.on("opentag", (tag) => open(localName(tag.name), tag.attributes));
  parser.on("closetag", (tag) => close(localName(tag.name)));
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
  if (timed)
    collector.warnings.push("The file's graph changes in time. Its times were ignored, and every edge is kept.");
}

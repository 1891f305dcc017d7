/** What a GraphML `<key>` or a GEXF `<attribute>` declares. */
export interface Declaration {
  name: string;
  /** The value of each node or edge that gives none. */
  fallback?: string;
  /** Whether its values hold for spans of time. */
  dynamic: boolean;
}

export type Owner = "node" | "edge";

/** Declared attributes by id. Nodes and edges number theirs apart, so one id may mean a different thing to each. */
export class DeclaredAttributes {
  private readonly byOwner = { node: new Map<string, Declaration>(), edge: new Map<string, Declaration>() };
  /** The name of the edges' weight: "weight" itself, or else another letter case of it. */
  private weightName?: string;

  /** Returns whether this is a weight of edges. A scope other than "node", "edge" and "all" is of no use here. */
  declare(id: string, scope: string, declaration: Declaration): boolean {
    for (const owner of ["node", "edge"] as const) {
      if (scope === owner || scope === "all") this.byOwner[owner].set(id, declaration);
    }
    const { name } = declaration;
    const isWeight = this.byOwner.edge.get(id) === declaration && name.toLowerCase() === "weight";
    if (isWeight && this.weightName !== "weight") this.weightName = name;
    return isWeight;
  }

  /** An id that was never declared for this owner is its own name. */
  find(owner: Owner, id: string): Declaration {
    return this.byOwner[owner].get(id) ?? { name: id, dynamic: false };
  }

  isWeight({ name }: Declaration): boolean {
    return name === (this.weightName ?? "weight");
  }

  defaultWeight(): string | undefined {
    return [...this.byOwner.edge.values()].find((each) => this.isWeight(each) && each.fallback)?.fallback;
  }
}

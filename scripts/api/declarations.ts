import ts from "typescript";

const printer = ts.createPrinter({ removeComments: true });

/**
 * One line for each export of a declaration file and for each member of its classes and interfaces,
 * and likewise for the types that those mention without their being exported.
 */
export function declarationLines(entry: string): string[] {
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(entry);
  const root = source && checker.getSymbolAtLocation(source);
  if (!root) throw new Error(`${entry} is missing. Run "npm run build".`);
  const resolved = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  const queue: { name: string; symbol: ts.Symbol }[] = [];
  const addExports = (module: ts.Symbol, prefix: string) => {
    for (const each of checker.getExportsOfModule(module)) {
      const [name, symbol] = [prefix + each.name, resolved(each)];
      if (symbol.flags & ts.SymbolFlags.ValueModule) addExports(symbol, `${name}.`);
      else queue.push({ name, symbol });
    }
  };
  addExports(root, "");
  const known = new Set(queue.map(({ symbol }) => symbol));

  const isOurs = (declaration: ts.Declaration) => {
    const file = declaration.getSourceFile();
    if (program.isSourceFileFromExternalLibrary(file) || program.isSourceFileDefaultLibrary(file))
      return false;
    const statement = ts.isVariableDeclaration(declaration)
      ? declaration.parent.parent
      : declaration;
    return statement.parent === file;
  };
  const addMentioned = (node: ts.Node): void => {
    const found = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    const symbol = found && resolved(found);
    if (symbol && !known.has(symbol) && symbol.declarations?.some(isOurs)) {
      known.add(symbol);
      queue.push({ name: `~${symbol.name}`, symbol });
    }
    ts.forEachChild(node, addMentioned);
  };
  const print = (node: ts.Node) => {
    addMentioned(node);
    return printer
      .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      .replace(/import\("\.[^"]*"\)\.|^(?:export )?(?:declare )?|;$/g, "")
      .replace(/\s+/g, " ");
  };

  const lines: string[] = [];
  for (const { name, symbol } of queue) {
    for (const declaration of symbol.declarations ?? [])
      lines.push(...partsOf(declaration, print).map((part) => `${name}: ${part}`));
  }
  return lines;
}

function partsOf(declaration: ts.Declaration, print: (node: ts.Node) => string): string[] {
  if (!ts.isClassDeclaration(declaration) && !ts.isInterfaceDeclaration(declaration))
    return [print(declaration)];
  const has = (node: ts.Declaration, flag: ts.ModifierFlags) =>
    (ts.getCombinedModifierFlags(node) & flag) !== 0;
  const kind = ts.isClassDeclaration(declaration) ? "class" : "interface";
  const parameters = declaration.typeParameters?.map(print).join(", ");
  const members: readonly ts.NamedDeclaration[] = declaration.members;
  return [
    (has(declaration, ts.ModifierFlags.Abstract) ? "abstract " : "") +
      (parameters ? `${kind}<${parameters}>` : kind),
    ...(declaration.heritageClauses ?? []).flatMap(({ token, types }) =>
      types.map((type) => `${ts.tokenToString(token)} ${print(type)}`),
    ),
    ...members
      .filter((member) => !(member.name && ts.isPrivateIdentifier(member.name)))
      .filter((member) => !has(member, ts.ModifierFlags.Private))
      .map(print),
  ];
}

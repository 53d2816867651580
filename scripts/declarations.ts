import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';
import { ENTRIES, PACKAGE_ROOT } from '../main/entries.ts';

/** A study's report leads to this type of ECharts, which no caller of the library needs. */
const OPAQUE = 'ChartOption';

/**
 * Writes `.d.ts` files with the library's exports and all that their types lead to. The rest of each module is left
 * out, since it may name packages that are bundled in and so are not installed with the library.
 */
export function writeDeclarations(folder: string): void {
  const entry = join(PACKAGE_ROOT, ENTRIES.library);
  const program = createProgram(entry);
  const modules = new Map<string, { statements: ts.Statement[]; names: Set<string> }>();

  const need = (path: string, name: string): void => {
    const module = modules.get(path) ?? { statements: declarationsOf(program, path), names: new Set() };
    modules.set(path, module);
    if (module.names.has(name)) return;
    module.names.add(name);
    const needFrom = (specifier: ts.Node, imported: string): void => {
      const from = (specifier as ts.StringLiteral).text;
      if (!from.startsWith('.')) throw new Error(`The library's types need ${from}, through ${path}.`);
      need(resolve(dirname(path), from), imported);
    };
    const visit = (node: ts.Node): void => {
      // The only modules that are imported whole are those of the studies, each of which exports `study`.
      if (ts.isImportTypeNode(node))
        needFrom((node.argument as ts.LiteralTypeNode).literal, node.qualifier?.getText() ?? 'study');
      else if (ts.isTypeReferenceNode(node)) need(path, firstName(node.typeName));
      else if (ts.isTypeQueryNode(node)) need(path, firstName(node.exprName));
      else if (ts.isExpressionWithTypeArguments(node) || ts.isComputedPropertyName(node))
        need(path, firstName(node.expression));
      node.forEachChild(visit);
    };
    for (const statement of module.statements) {
      const link = linksOf(statement).find((element) => element.name.text === name);
      const from = (statement as ts.ExportDeclaration).moduleSpecifier;
      const original = link && (link.propertyName ?? link.name).text;
      if (original && from) needFrom(from, original);
      else if (original) need(path, original);
      else if (namesOf(statement).includes(name) && name !== OPAQUE) visit(statement);
    }
  };
  for (const { name } of declarationsOf(program, entry).flatMap(linksOf)) need(entry, name.text);

  for (const [path, { statements, names }] of modules) {
    const target = join(folder, relative(PACKAGE_ROOT, path).replace(/\.ts$/, '.d.ts'));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(
      target,
      `${statements.map((statement) => neededText(statement, names)).join('')}\nexport {};\n`,
    );
  }
}

function createProgram(entry: string): ts.Program {
  const { config } = ts.readConfigFile(join(PACKAGE_ROOT, 'tsconfig.base.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, PACKAGE_ROOT);
  return ts.createProgram([entry], {
    ...options,
    ...{ noEmit: false, incremental: false, declaration: true, emitDeclarationOnly: true, noCheck: true },
    types: ['node'],
    typeRoots: [join(PACKAGE_ROOT, 'node_modules/@types')],
  });
}

function declarationsOf(program: ts.Program, path: string): ts.Statement[] {
  let text: string | undefined;
  program.emit(program.getSourceFile(path), (_path, declarations) => (text = declarations));
  if (text === undefined) throw new Error(`The types of ${path} cannot be declared.`);
  return [...ts.createSourceFile('module.d.ts', text, ts.ScriptTarget.Latest, true).statements];
}

function neededText(statement: ts.Statement, names: Set<string>): string {
  const links = linksOf(statement).filter(({ name }) => names.has(name.text));
  if (links.length > 0)
    return statement
      .getFullText()
      .replace(/\{[^{}]*\}(?=[^{}]*$)/, `{ ${links.map((link) => link.getText()).join(', ')} }`);
  if (names.has(OPAQUE) && namesOf(statement).includes(OPAQUE)) return `\nexport type ${OPAQUE} = unknown;`;
  return namesOf(statement).some((name) => names.has(name)) ? statement.getFullText() : '';
}

/** The names in the braces of an import or export. */
function linksOf(statement: ts.Statement): readonly (ts.ImportSpecifier | ts.ExportSpecifier)[] {
  const clause = ts.isImportDeclaration(statement)
    ? statement.importClause?.namedBindings
    : (statement as ts.ExportDeclaration).exportClause;
  return clause && 'elements' in clause ? clause.elements : [];
}

function namesOf(statement: ts.Statement): string[] {
  const declarations = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [statement];
  return declarations.flatMap((node) => (node as ts.DeclarationStatement).name?.getText() ?? []);
}

const firstName = (node: ts.Node): string => node.getText().split('.')[0];

// The sections of each revision and the fields of their records, under the names that RAWX gives them.

/** Each field's place in its line, from 0. */
export type Layout = ReadonlyMap<string, number>;

interface Section {
  title: string;
  /** The words by which the comment before it announces it. */
  announced: RegExp;
  /** The first revision that has it. */
  since?: number;
}

/** In the file's order. */
export const SECTIONS = {
  system: { title: 'SYSTEM-WIDE', announced: /^system.wide/, since: 34 },
  bus: { title: 'BUS', announced: /^bus/ },
  load: { title: 'LOAD', announced: /^load(?! type)/ },
  fixshunt: { title: 'FIXED SHUNT', announced: /^fixed/, since: 31 },
  voltagedroop: { title: 'VOLTAGE DROOP CONTROL', announced: /^voltage droop/, since: 36 },
  generator: { title: 'GENERATOR', announced: /^generator/ },
  swdratset: { title: 'SWITCHING DEVICE RATING SET', announced: /^switching device rating/, since: 36 },
  acline: { title: 'BRANCH', announced: /^(non.transformer )?branch/ },
  sysswd: { title: 'SYSTEM SWITCHING DEVICE', announced: /^(system )?switching/, since: 34 },
  transformer: { title: 'TRANSFORMER', announced: /^transformer data/ },
  area: { title: 'AREA', announced: /^area/ },
  twotermdc: { title: 'TWO-TERMINAL DC', announced: /^two.terminal/ },
  vscdc: { title: 'VSC DC LINE', announced: /^(vsc|voltage source)/ },
  impcor: { title: 'IMPEDANCE CORRECTION', announced: /^(trans\S* )?imp/ },
  ntermdc: { title: 'MULTI-TERMINAL DC', announced: /^multi.terminal/ },
  msline: { title: 'MULTI-SECTION LINE', announced: /^multi.section/ },
  zone: { title: 'ZONE', announced: /^zone/ },
  iatrans: { title: 'INTER-AREA TRANSFER', announced: /^inter.?area/ },
  owner: { title: 'OWNER', announced: /^owner/ },
  facts: { title: 'FACTS DEVICE', announced: /^facts/ },
  swshunt: { title: 'SWITCHED SHUNT', announced: /^switched/ },
  gne: { title: 'GNE', announced: /^gne/, since: 32 },
  indmach: { title: 'INDUCTION MACHINE', announced: /^induction/, since: 33 },
  loadtype: { title: 'LOAD TYPE', announced: /^load type/, since: 36 },
  interface: { title: 'INTERFACE', announced: /^interface data/, since: 36 },
  itfelmt: { title: 'INTERFACE ELEMENT', announced: /^interface element/, since: 36 },
  sub: { title: 'SUBSTATION', announced: /^substation/, since: 34 },
} satisfies Record<string, Section>;
export type SectionName = keyof typeof SECTIONS;

export function sectionsOf(revision: number): SectionName[] {
  const names = (Object.keys(SECTIONS) as SectionName[]).filter(
    (name) => revision >= ((SECTIONS[name] as Section).since ?? 0),
  );
  if (revision > 30) return names;
  const others: SectionName[] = names.filter((name) => name !== 'swshunt');
  return others.toSpliced(others.indexOf('impcor'), 0, 'swshunt');
}

/** The line that closes a section. */
export function sectionEnd(section: SectionName, order: SectionName[]): string {
  const next = order.at(order.indexOf(section) + 1);
  return `0 / END OF ${SECTIONS[section].title} DATA${next ? `, BEGIN ${SECTIONS[next].title} DATA` : ''}`;
}

/** `repeated('n# b#', 2)` is `n1 b1 n2 b2`. */
const repeated = (names: string, count: number): string =>
  Array.from({ length: count }, (_, at) => names.replaceAll('#', String(at + 1))).join(' ');

const OWNERS = repeated('o# f#', 4);
const [RATINGS_3, RATINGS_12] = [repeated('rate#', 3), repeated('rate#', 12)];
const LOAD = 'ibus loadid stat area zone pl ql ip iq yp yq owner scale intrpt';
const MACHINE = 'mbase zr zx rt xt gtap stat rmpct pt pb';
const TAP_LIMITS = 'rma rmi vma vmi ntp tab cr cx cnxa';
const CONVERTER = 'ip nb anmx anmn rc xc ebas tr tap tmx tmn stp ic';
const VSC_END = 'ibus type mode dcset acset aloss bloss minloss smax imax pwf maxq minq vsreg';
const FACTS =
  'name ibus jbus mode pdes qdes vset shmx trmx vtmn vtmx vsmx imx linx rmpct owner set1 set2 vsref fcreg';
const SHUNT_CONTROL = 'ibus shntid modsw adjm stat vswhi vswlo swreg nreg rmpct rmidnt binit';
const MOTOR =
  'tc bc mbase ratekv pcode pset hconst aconst bconst dconst econst ra xa xm r1 x1 r2 x2 x3 e1 se1 e2 se2 ia1 ia2 xamult';

/** By the revision from which each holds. Fields that a later revision only appends are listed from the start. */
const FIELDS = {
  caseid: { 30: 'ic sbase rev xfrrat nxfrat basfrq' },
  bus: {
    30: 'ibus name baskv ide gl bl area zone vm va owner',
    31: 'ibus name baskv ide area zone owner vm va nvhi nvlo evhi evlo',
  },
  load: { 30: LOAD, 34: `${LOAD} dgenp dgenq dgenm loadtype`, 36: `${LOAD} dgenp dgenq dgenm loadtype name` },
  fixshunt: { 30: 'ibus shntid stat gl bl', 36: 'ibus shntid stat gl bl name' },
  voltagedroop: { 30: 'name status regbus qdb qmin qmax vdblow vdbhigh vlow vhigh' },
  generator: {
    30: `ibus machid pg qg qt qb vs ireg ${MACHINE} ${OWNERS} wmod wpf nreg`,
    35: `ibus machid pg qg qt qb vs ireg nreg ${MACHINE} baslod ${OWNERS} wmod wpf`,
    36: `ibus machid pg qg qt qb vs ireg nreg ${MACHINE} baslod ${OWNERS} wmod wpf droopname name`,
  },
  swdratset: { 30: `rsetnam desc ${RATINGS_12}` },
  acline: {
    30: `ibus jbus ckt rpu xpu bpu ${RATINGS_3} gi bi gj bj stat len ${OWNERS}`,
    31: `ibus jbus ckt rpu xpu bpu ${RATINGS_3} gi bi gj bj stat met len ${OWNERS}`,
    34: `ibus jbus ckt rpu xpu bpu name ${RATINGS_12} gi bi gj bj stat met len ${OWNERS}`,
    36: `ibus jbus ckt rpu xpu bpu name ${RATINGS_12} gi bi gj bj stat bp met len ${OWNERS}`,
  },
  sysswd: {
    30: `ibus jbus ckt xpu ${RATINGS_12} stat nstat met stype name`,
    36: 'ibus jbus ckt xpu rsetnam stat nstat met stype name',
  },
  transformer: { 30: `ibus jbus kbus ckt cw cz cm mag1 mag2 nmet name stat ${OWNERS} vecgrp zcod` },
  impedances: { 30: 'r1_2 x1_2 sbase1_2 r2_3 x2_3 sbase2_3 r3_1 x3_1 sbase3_1 vmstar anstar' },
  winding: {
    30: `windv nomv ang ${RATINGS_3} cod cont ${TAP_LIMITS}`,
    34: `windv nomv ang ${RATINGS_12} cod cont ${TAP_LIMITS} node`,
    35: `windv nomv ang ${RATINGS_12} cod cont node ${TAP_LIMITS}`,
  },
  area: { 30: 'iarea isw pdes ptol arname' },
  twotermdc: { 30: 'name mdc rdc setvl vschd vcmod rcomp delti met dcvmin cccitmx cccacc' },
  converter: { 30: `${CONVERTER} if it id xcap`, 35: `${CONVERTER} nd if it id xcap` },
  vscdc: { 30: `name mdc rdc ${OWNERS}` },
  vscEnd: { 30: `${VSC_END} rmpct nreg`, 35: `${VSC_END} nreg rmpct` },
  impcor: { 30: 'itable' },
  ntermdc: { 30: 'name nconv ndcbs ndcln mdc vconv vcmod vconvn' },
  ntermdcconv: { 30: 'ib nbrdg angmx angmn rc xc ebas tr tap tpmx tpmn tstp setvl dcpf marg cnvcod' },
  ntermdcbus: { 30: 'idc ib area zone dcname idc2 rgrnd owner' },
  ntermdclink: { 30: 'idc jdc dcckt met rdc ldc' },
  msline: { 30: `ibus jbus mslid met ${repeated('dum#', 9)}` },
  zone: { 30: 'izone zoname' },
  iatrans: { 30: 'arfrom arto trid ptran' },
  owner: { 30: 'iowner owname' },
  facts: { 30: `${FACTS} mname nreg`, 35: `${FACTS} nreg mname` },
  swshunt: {
    30: `ibus modsw vswhi vswlo swreg rmpct rmidnt binit ${repeated('n# b#', 8)}`,
    32: `ibus modsw adjm stat vswhi vswlo swreg rmpct rmidnt binit ${repeated('n# b#', 8)} nreg`,
    35: `${SHUNT_CONTROL} ${repeated('s# n# b#', 8)}`,
    36: `${SHUNT_CONTROL} name ${repeated('s# n# b#', 8)}`,
  },
  gne: { 30: 'name model nterm' },
  indmach: {
    30: `ibus imid stat sc dc area zone owner ${MOTOR}`,
    36: `ibus imid stat sc dc area zone owner name ${MOTOR}`,
  },
  loadtype: { 30: 'name desc' },
  interface: { 30: `name inum type ${repeated('ratmax#', 12)} ${repeated('ratmin#', 12)}` },
  itfelmt: { 30: 'name type inum jnum knum namid dirctn imet weight' },
  sub: { 30: 'isub name lati long srg' },
  subnode: { 30: 'inode name ibus stat vm va' },
  subswd: {
    30: `inode jnode swdid name type stat nstat xpu ${RATINGS_3}`,
    36: 'inode jnode swdid name type stat nstat xpu rsetnam',
  },
  injectionTerminal: { 30: 'ibus inode type eqid' },
  branchTerminal: { 30: 'ibus inode type jbus eqid' },
  windingTerminal: { 30: 'ibus inode type jbus kbus eqid' },
  system: { 30: 'keyword' },
};
export type RecordKind = keyof typeof FIELDS;

const LAYOUTS = new Map(
  Object.entries(FIELDS).map(([kind, revisions]) => [
    kind,
    Object.entries(revisions).map(([since, names]) => ({
      since: Number(since),
      layout: new Map(names.split(' ').map((name, place) => [name, place])),
    })),
  ]),
);

export function layoutOf(kind: RecordKind, revision: number): Layout {
  return LAYOUTS.get(kind)?.findLast(({ since }) => since <= revision)?.layout ?? new Map();
}

/** A terminal names as many buses as its equipment has. */
export function terminalKind(type: string): RecordKind {
  if (type === '3') return 'windingTerminal';
  return /^[B2]$/i.test(type) ? 'branchTerminal' : 'injectionTerminal';
}

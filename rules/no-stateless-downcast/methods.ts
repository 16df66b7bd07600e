// Decides which of the subclass's methods become static functions, and which stay as well.
import {
  callsOfMethod,
  type Declaration,
  definitionsOfFunction,
  forwardsToStatic,
  isConfined,
  needsObject,
  signatureUseOf,
  type Token,
  templateOf,
  whereIs,
} from '../../core/api.js';
import { addForwarder, mayClashWithTwins, removeMember } from './forwarders.js';
import { BodyRewrite } from './method-body.js';
import { Plan, Withheld } from './plan.js';
import type { Route } from './routes.js';
import { addConversion } from './static-functions.js';

type MethodRoute = Extract<Route, { kind: 'method' }>;

/** Makes the changes to the class that the routes need. The plan must already hold the rewritten calls. */
export function convertMethods(plan: Plan, routes: readonly Route[]): void {
  const atCalls = [...plan.edits];
  const pending = [...routes];
  const converted = new Map<string, MethodRoute>();
  const exposed = new Set<number>();
  for (const route of pending) {
    if (route.kind === 'forwarder' && !exposed.has(route.method.node.start)) {
      exposed.add(route.method.node.start);
      plan.replace(route.method.node, `using ${route.hidden};`);
    }
    const key = route.kind === 'method' && `${route.definition.name}::${route.methods[0]?.name}`;
    if (!key || converted.has(key)) continue;
    converted.set(key, route);
    if (!isConverted(route))
      for (const method of route.methods) pending.push(...addConversion(plan, route.definition, method));
  }
  const callers = [...converted.values()].map((route) => settleMethods(plan, route));
  // Fixes that share their edits to the class go in one pass, and each keeps the method for the others' calls. So the
  // fix of the last call waits, and then finds that it can remove the method.
  const isBefore = (call: Token) => atCalls.some(({ start }) => call.start < start);
  plan.goesLast = callers.some((others) => others.length > 0 && others.every(isBefore));
}

/** For a cast that drops `const`: a method that only reads its object needs no more than a `const` one. */
export function takingConstObject(plan: Plan, route: MethodRoute): Route {
  const [method, ...others] = route.methods;
  if (!method || others.length > 0) return route;
  const trial = new Plan(plan.file);
  const onlyReads = (each: Declaration) => new BodyRewrite(trial, route.definition, each, 'self').onlyReads;
  if (!definitionsOfFunction(method).every(onlyReads)) return route;
  plan.madeConst.add(method.name);
  return { ...route, onlyReads: true };
}

function isConverted({ methods }: MethodRoute): boolean {
  if (methods.every(needsObject)) return false;
  if (methods.every((each) => !needsObject(each) || forwardsToStatic(each))) return true;
  throw new Withheld(`'${methods[0]?.name}' has a static overload already`);
}

/** Keeps a method that may have other callers as a forwarder, and removes one that has none. Gives those callers. */
function settleMethods(plan: Plan, route: MethodRoute): Token[] {
  const { definition, methods } = route;
  const name = methods[0]?.name ?? '';
  const rigid = signatureUseOf(definition, methods);
  if (rigid) throw new Withheld(`'${name}' is also named without being called (${whereIs(plan.project, rigid)})`);
  const others = isConfined(definition)
    ? callsOfMethod(definition, methods).filter((call) => !plan.covers(call))
    : undefined;
  const isKept = others?.length !== 0;
  const instances = methods.filter(needsObject);
  if (isConverted(route)) {
    if (!isKept) for (const method of instances) removeMember(plan, templateOf(method) ?? method.node);
    return [];
  }
  if (!isKept) return [];
  if (mayClashWithTwins(instances, route.owner))
    throw new Withheld(`'${name}' has other callers, and a static overload would be ambiguous`);
  for (const method of instances) addForwarder(plan, method);
  return others ?? [];
}

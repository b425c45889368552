import { CallSite } from "../../common/call-site.js";

// Kept beside the nodes, so that two nodes that differ only in their site are alike in every way.
const sites = new WeakMap<object, CallSite>();

/** Notes that the running call built an expression or an operation, unless an earlier one did. */
export function noteSite(node: object): CallSite {
  const site = sites.get(node) ?? new CallSite();
  sites.set(node, site);
  return site;
}

export function siteOf(node: object): CallSite | undefined {
  return sites.get(node);
}

/** Gives a site to what stands for a node: a changed copy, or its message. */
export function withSite<Node extends object>(node: Node, site: CallSite | undefined): Node {
  if (site) sites.set(node, site);
  return node;
}

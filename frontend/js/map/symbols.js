/** The marks of the map. Each kind has its own shape, so none depends on colour alone. */

import { token } from "../lib/theme.js";

const DOT = 3.6;
export const RING = 12.5;
const MOST_LABELLED_DEPOTS = 6;
const BOLT = new Path2D("M1 -4.6-3 .8H-.4L-1 4.6 3-.8H.4z");
const SWAP = new Path2D("M-4-2.7H1V-4.6L4.4-2 1 .6V-1.3H-4zM4 1.3H-1V-.6L-4.4 2-1 4.6V2.7H4z");
const HOUSE = new Path2D("M0-4.5 4.5-.5H3.2V4H1V1H-1V4H-3.2V-.5H-4.5z");
const CANDIDATE_COLOURS = {
  built: ["accent", "surface", "on-accent"],
  undecided: ["surface", "accent", "accent"],
  unbuilt: ["surface", "line-strong", "line-strong"],
};

function paintShape(context, colour, edge = token("surface"), width = 1.5) {
  context.strokeStyle = edge;
  context.lineWidth = width * 2;
  context.stroke();
  context.fillStyle = colour;
  context.fill();
}

function circle(context, { x, y }, radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

function square(context, { x, y }, reach) {
  context.beginPath();
  context.rect(x - reach, y - reach, 2 * reach, 2 * reach);
}

function hexagon(context, { x, y }, radius) {
  context.beginPath();
  for (let corner = 0; corner < 6; corner++) {
    context.lineTo(x + radius * Math.cos((corner * Math.PI) / 3), y + radius * Math.sin((corner * Math.PI) / 3));
  }
  context.closePath();
}

function glyph(context, { x, y }, path, colour, scale = 1) {
  context.save();
  context.translate(x, y);
  context.scale(scale, scale);
  context.fillStyle = colour;
  context.fill(path);
  context.restore();
}

function centredText(context, { x, y }, text, colour) {
  context.font = `600 10px ${token("font")}`;
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.fillStyle = colour;
  context.fillText(text, x, y + 0.5);
}

/** Smaller dots where there are many, and larger again as the person zooms in on a few. */
export const dotRadius = (inView) => (inView > 1500 ? 2 : inView > 400 ? 2.6 : DOT);

export function drawStop(context, point, colour = token("map-place"), radius = DOT) {
  circle(context, point, radius);
  paintShape(context, colour, token("surface"), radius / DOT);
}

export function drawDropoff(context, point, colour = token("map-place"), radius = DOT) {
  square(context, point, radius);
  paintShape(context, token("surface"), colour, (1.4 * radius) / DOT);
}

export function drawNumberedStop(context, point, colour, text, isDropoff) {
  if (isDropoff) square(context, point, 7);
  else circle(context, point, 7.5);
  paintShape(context, token("surface"), colour, 1.75);
  centredText(context, point, text, token("text"));
}

export function drawDepot(context, point) {
  context.beginPath();
  context.roundRect(point.x - 7.5, point.y - 7.5, 15, 15, 3);
  paintShape(context, token("text"));
  glyph(context, point, HOUSE, token("surface"));
}

/** A site grows and shrinks with the `dot` radius of the stops around it. */
export function drawSite(context, point, used = true, dot = DOT, swaps = false) {
  const scale = (used ? 1 : 0.8) * Math.sqrt(dot / DOT);
  if (swaps) hexagon(context, point, 8 * scale);
  else circle(context, point, 6.5 * scale);
  if (used) paintShape(context, token("accent"), token("surface"), scale);
  else paintShape(context, token("surface"), token("line-strong"), 1);
  glyph(context, point, swaps ? SWAP : BOLT, token(used ? "on-accent" : "muted"), scale);
}

/** A site that does not exist yet: "built", "undecided" or "unbuilt". */
export function drawCandidate(context, point, state, dot = DOT, swaps = false) {
  const scale = (state === "unbuilt" ? 0.8 : 1) * Math.sqrt(dot / DOT);
  const { x, y } = point;
  const reach = (state === "built" ? 8.5 : 7.5) * scale;
  context.beginPath();
  context.moveTo(x, y - reach);
  context.lineTo(x + reach, y);
  context.lineTo(x, y + reach);
  context.lineTo(x - reach, y);
  context.closePath();
  const [inside, edge, bolt] = CANDIDATE_COLOURS[state].map((name) => token(name));
  paintShape(context, inside, edge, scale);
  glyph(context, point, swaps ? SWAP : BOLT, bolt, 0.9 * scale);
}

export function drawUnserved(context, { x, y }) {
  context.beginPath();
  context.moveTo(x, y - 7);
  context.lineTo(x + 7, y + 6);
  context.lineTo(x - 7, y + 6);
  context.closePath();
  paintShape(context, token("danger"));
  centredText(context, { x, y: y + 1 }, "!", token("surface"));
}

function drawRiderCount(context, point, riders) {
  circle(context, point, 6.5);
  paintShape(context, token("surface"), token("text"), 1);
  centredText(context, point, String(riders), token("text"));
}

/** `refill` is "charge" or "swap" while that goes on, and `riders` is how many rides are on board. */
export function drawVehicle(context, point, colour, text, { refill, riders }) {
  const width = 12 + 6 * text.length + (refill ? 9 : 0);
  context.beginPath();
  context.roundRect(point.x - width / 2, point.y - 8, width, 16, 4);
  paintShape(context, token("text"), colour, 2.5);
  centredText(context, { x: point.x - (refill ? 4.5 : 0), y: point.y }, text, token("surface"));
  const right = point.x + width / 2;
  if (refill) glyph(context, { x: right - 7, y: point.y }, refill === "swap" ? SWAP : BOLT, token("surface"));
  if (riders > 0) drawRiderCount(context, { x: right + 2, y: point.y - 9 }, riders);
}

/** Strokes the current path so that it stands out on anything. */
export function strokeWithHalo(context, width) {
  for (const [colour, halo] of [
    ["surface", 3],
    ["text", 0],
  ]) {
    context.strokeStyle = token(colour);
    context.lineWidth = width + halo;
    context.stroke();
  }
}

/** Marks what is pointed at or chosen. */
export function drawRing(context, point) {
  circle(context, point, RING);
  strokeWithHalo(context, 2);
}

export function drawLabel(context, { x, y }, text) {
  const short = text.length > 28 ? `${text.slice(0, 27)}…` : text;
  context.font = `600 11px ${token("font")}`;
  context.textAlign = "center";
  context.textBaseline = "top";
  context.strokeStyle = token("map");
  context.lineWidth = 4;
  context.strokeText(short, x, y + 13);
  context.fillStyle = token("text");
  context.fillText(short, x, y + 13);
}

/** Depots, with their names where they are few. `at` gives a depot's point. */
export function drawDepots(context, depots, at) {
  for (const depot of depots) {
    drawDepot(context, at(depot));
    if (depot.name && depots.length <= MOST_LABELLED_DEPOTS) drawLabel(context, at(depot), depot.name);
  }
}

/** A Leaflet layer that is one canvas, painted by a function. Thousands of stops cost no DOM nodes. */

import { el } from "../lib/dom.js";
import { onThemeChange } from "../lib/theme.js";

const DRAG_REPAINT_MS = 200;

export const CanvasLayer = L.Layer.extend({
  /** `paint(context, size)` draws in the map's container pixels. The canvas gets the class `NAME-layer`. */
  initialize(name, paint, options) {
    L.setOptions(this, options);
    this.paint = paint;
    this.canvas = el("canvas", { class: `${name}-layer leaflet-zoom-animated` });
    onThemeChange(() => this.redraw());
  },

  onAdd(map) {
    this.map = map;
    this.getPane().append(this.canvas);
    this.redraw();
  },

  onRemove() {
    this.map = null;
    this.canvas.remove();
  },

  getEvents() {
    // While the map is dragged the picture moves with it, and only its edges need filling in now and then.
    const move = L.Util.throttle(this.redraw, DRAG_REPAINT_MS, this);
    return {
      move,
      moveend: this.redraw,
      zoom: this.redraw,
      resize: this.redraw,
      zoomanim: this.stretch,
      zoomend: this.settle,
    };
  },

  /** Paints before the next frame, once however often it is asked. */
  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      if (this.map && !this.stretched) this.repaint();
    });
  },

  /** Paints at once, with `density` dots to a pixel. */
  repaint(density = devicePixelRatio) {
    const { canvas, map } = this;
    const size = map.getSize();
    const pixels = size.multiplyBy(density).round();
    if (canvas.width !== pixels.x || canvas.height !== pixels.y) [canvas.width, canvas.height] = [pixels.x, pixels.y];
    canvas.style.width = `${size.x}px`;
    canvas.style.height = `${size.y}px`;
    L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
    this.painted = { corner: map.containerPointToLatLng([0, 0]), zoom: map.getZoom() };
    const context = canvas.getContext("2d");
    context.reset();
    context.scale(density, density);
    context.lineJoin = context.lineCap = "round";
    this.paint(context, size);
  },

  /** While a zoom is animated, the last picture is scaled along with the tiles. */
  stretch({ center, zoom }) {
    if (!this.painted) return;
    const { map } = this;
    const origin = map.project(center, zoom).subtract(map.getSize().divideBy(2));
    const corner = map.containerPointToLayerPoint(map.project(this.painted.corner, zoom).subtract(origin));
    L.DomUtil.setTransform(this.canvas, corner, map.getZoomScale(zoom, this.painted.zoom));
    this.stretched = true;
  },

  settle() {
    this.stretched = false;
    this.redraw();
  },
});

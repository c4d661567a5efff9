// A plot for each joint of its speed over time, between two lines for its limit.

// Fills `parent`, and returns a function that marks a time on all plots.
function plotSpeeds(parent, picture) {
  const [width, height] = [220, 34], duration = picture.moments.at(-1).time || 1;
  const draw = (into, tag, attributes) => {
    const shape = into.appendChild(document.createElementNS(parent.firstElementChild.namespaceURI, tag));
    for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
    return shape;
  };
  const cursors = picture.limits.map(({ name, limit }, joint) => {
    const speeds = picture.moments.map(moment => moment.speeds[joint] ?? 0);
    const most = Math.max(limit ?? 0, ...speeds.map(Math.abs)) || 1;
    const y = speed => height / 2 * (1 - 0.9 * speed / most);
    const label = limit === null ? name : `${name}, limit ${+limit.toPrecision(3)}`;
    parent.appendChild(document.createElement("small")).textContent = label;
    const plot = draw(parent, "svg", { width, height, fill: "none", display: "block" });
    for (const level of limit === null ? [] : [-limit, limit]) {
      draw(plot, "path", { d: `M0 ${y(level)}h${width}`, stroke: "#dc2626", "stroke-dasharray": 3 });
    }
    const points = speeds.map((speed, i) => `${width * picture.moments[i].time / duration},${y(speed)}`);
    draw(plot, "polyline", { points: points.join(" "), stroke: "#2563eb", "stroke-width": 1.5 });
    return draw(plot, "path", { stroke: "#111827" });
  });
  return time => cursors.forEach(cursor => cursor.setAttribute("d", `M${width * time / duration} 0v${height}`));
}


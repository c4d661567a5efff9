// Drawing with WebGL 2.

const COLORS = { moving: [245, 158, 11], still: [120, 113, 108], obstacle: [176, 187, 202], lit: [220, 38, 38], goal: [22, 163, 74] };

const VERTEX_SHADER = `#version 300 es
  uniform mat4 place, lens;
  uniform float pointSize, recede;
  uniform vec2 nudge;
  layout(location = 0) in vec3 vertex;
  out vec3 seen;
  void main() {
    seen = recede * (place * vec4(vertex, 1)).xyz;
    gl_Position = lens * vec4(seen, 1);
    gl_Position.xy += nudge * gl_Position.w;
    gl_PointSize = pointSize;
  }`;

// Faces are lit from both sides, since a collision mesh may be open or inside out.
const FRAGMENT_SHADER = `#version 300 es
  precision highp float;
  uniform vec4 color;
  uniform bool shaded;
  in vec3 seen;
  out vec4 pixel;
  void main() {
    vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
    float light = shaded ? 0.68 + 0.4 * dot(normal, vec3(-0.3, 0.65, 0.7)) : 1.0;
    pixel = vec4(color.rgb * light, color.a);
  }`;

function partMatrix(picture, part, moment) {
  const own = poseMatrix(part.pose);
  return part.link === undefined ? own : product(poseMatrix(picture.moments[moment].links[part.link]), own);
}

// Each step of a task has parts of its own, since what is held changes.
const partsAt = (picture, moment) => picture.parts.filter(part => part.step === picture.moments[moment].step);

// Returns a function that draws the picture, or null without WebGL 2.
function makePainter(canvas, picture) {
  const gl = canvas.getContext("webgl2", { alpha: false });
  if (!gl) return null;
  const program = gl.createProgram();
  for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  const names = ["place", "lens", "pointSize", "recede", "nudge", "color", "shaded"];
  const uniforms = Object.fromEntries(names.map(name => [name, gl.getUniformLocation(program, name)]));

  function upload({ vertices, triangles }) {
    const array = gl.createVertexArray();
    gl.bindVertexArray(array);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(vertices), gl.STATIC_DRAW);
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
    if (triangles) {
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint32Array(triangles), gl.STATIC_DRAW);
    }
    return array;
  }
  const shapeArrays = picture.shapes.map(upload), layerArrays = picture.layers.map(upload);
  let view;

  function prepare(array, matrix, color, opacity, shaded) {
    gl.bindVertexArray(array);
    gl.uniformMatrix4fv(uniforms.place, false, product(view, matrix));
    gl.uniform4f(uniforms.color, ...color.map(value => value / 255), opacity);
    gl.uniform1i(uniforms.shaded, shaded);
    // What is see-through steps back a little, or it would flicker where it lies on a solid face.
    gl.uniform1f(uniforms.recede, shaded && opacity < 1 ? 1.002 : 1);
    gl.depthMask(opacity === 1);
  }

  function drawPart(part, moment, color, opacity) {
    prepare(shapeArrays[part.shape], partMatrix(picture, part, moment), color, opacity, true);
    gl.drawElements(gl.TRIANGLES, picture.shapes[part.shape].triangles.length, gl.UNSIGNED_INT, 0);
  }

  function drawLayer(layer, index) {
    if (!layer.shown) return;
    const opacity = layer.trace ? 1 : [1, 0.55, 0.1][layer.corners - 1];
    prepare(layerArrays[index], IDENTITY, layer.color, opacity, false);
    // Lines are one pixel wide, so a bold one is drawn several times.
    const nudges = layer.trace ? [[1, 0], [0, 1], [-1, 0], [0, -1], [0, 0]] : [[0, 0]];
    for (const [x, y] of nudges) {
      gl.uniform2f(uniforms.nudge, 2 * x / canvas.width, 2 * y / canvas.height);
      gl.drawArrays([gl.POINTS, gl.LINES, gl.TRIANGLES][layer.corners - 1], 0, layer.vertices.length / 3);
    }
  }

  return ({ camera, moment, seeThrough, showGoal }) => {
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map(side => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.depthMask(true);
    gl.clearColor(0.973, 0.98, 0.988, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix4fv(uniforms.lens, false, lensMatrix(width / height, camera.distance / 50));
    gl.uniform1f(uniforms.pointSize, 5 * devicePixelRatio);
    view = viewMatrix(camera);

    const isObstacle = part => part.link === undefined, { last } = picture.steps[picture.moments[moment].step];
    const color = part => COLORS[part.lit ? "lit" : isObstacle(part) ? "obstacle" : part.moves ? "moving" : "still"];
    const parts = partsAt(picture, moment), obstacles = parts.filter(isObstacle), links = parts.filter(part => !isObstacle(part));
    if (!seeThrough) for (const part of obstacles) drawPart(part, moment, color(part), 1);
    for (const part of links) drawPart(part, moment, color(part), 1);
    picture.layers.forEach(drawLayer);
    if (showGoal && moment < last) for (const part of links) if (part.moves) drawPart(part, last, COLORS.goal, 0.25);
    if (seeThrough) for (const part of obstacles) drawPart(part, moment, color(part), part.lit ? 0.4 : 0.2);
  };
}

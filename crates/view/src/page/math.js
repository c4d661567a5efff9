// Vectors are arrays of three. Matrices are arrays of sixteen, by columns.

const plus = (a, b, factor = 1) => a.map((value, i) => value + factor * b[i]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [0, 1, 2].map(i => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const IDENTITY = poseMatrix([0, 0, 0, 0, 0, 0, 1]);

function poseMatrix([px, py, pz, x, y, z, w]) {
  return [
    1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y), 0,
    2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x), 0,
    2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y), 0,
    px, py, pz, 1,
  ];
}

function product(a, b) {
  return a.map((_, i) => {
    const row = i % 4, column = i - row;
    return a[row] * b[column] + a[row + 4] * b[column + 1] + a[row + 8] * b[column + 2] + a[row + 12] * b[column + 3];
  });
}

function transform(m, point) {
  return [0, 1, 2].map(i => m[i] * point[0] + m[i + 4] * point[1] + m[i + 8] * point[2] + m[i + 12]);
}

// The least and greatest corner of the box around a flat list of coordinates.
function boxAround(coordinates) {
  const lower = [Infinity, Infinity, Infinity], upper = [-Infinity, -Infinity, -Infinity];
  coordinates.forEach((value, i) => {
    lower[i % 3] = Math.min(lower[i % 3], value);
    upper[i % 3] = Math.max(upper[i % 3], value);
  });
  return [lower, upper];
}

const cornersOf = box => [0, 1, 2, 3, 4, 5, 6, 7].map(n => [0, 1, 2].map(i => box[n >> i & 1][i]));

// A camera's directions: right, up and backward. The world's z is up.
function cameraAxes({ yaw, pitch }) {
  const right = [-Math.sin(yaw), Math.cos(yaw), 0];
  const back = [Math.cos(yaw) * Math.cos(pitch), Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch)];
  return [right, cross(back, right), back];
}

function viewMatrix(camera) {
  const axes = cameraAxes(camera), eye = plus(camera.target, axes[2], camera.distance);
  return [0, 1, 2].flatMap(i => [...axes.map(axis => axis[i]), 0]).concat(axes.map(axis => -dot(axis, eye)), 1);
}

const FOCAL_LENGTH = 3;

// The far plane is at infinity.
function lensMatrix(aspect, near) {
  const focal = FOCAL_LENGTH * Math.min(aspect, 1);
  return [focal / aspect, 0, 0, 0, 0, focal, 0, 0, 0, 0, -1, -1, 0, 0, -2 * near, 0];
}

// Uses the page as a person would, and writes what it saw into the document.
const findings = {};
function look() {
  nextFrame();
  const copy = Object.assign(document.createElement("canvas"), { width: canvas.width, height: canvas.height });
  const context = copy.getContext("2d");
  context.drawImage(canvas, 0, 0);
  const pixels = context.getImageData(0, 0, copy.width, copy.height).data;
  const seen = { robot: 0, robotX: 0, red: 0, blue: 0 };
  for (let i = 0; i < pixels.length; i += 4) {
    const [r, g, b] = pixels.subarray(i, i + 3);
    if (r > 1.3 * g && g > 3 * b) [seen.robot, seen.robotX] = [seen.robot + 1, seen.robotX + i / 4 % copy.width];
    if (r > 3 * g && r > 3 * b) seen.red++;
    if (b > r + 100) seen.blue++;
  }
  return { ...seen, robotX: seen.robotX / seen.robot };
}
findings.start = look();
document.querySelector("#toggles input").click();
findings.toggled = look();
slider.value = slider.max;
slider.dispatchEvent(new Event("input"));
findings.end = look();
findings.value = document.querySelector("td + td").textContent;
canvas.dispatchEvent(new WheelEvent("wheel", { deltaY: 400 }));
findings.zoomed = look();
canvas.dispatchEvent(new PointerEvent("pointermove", { buttons: 1, movementX: 471 }));
findings.orbited = look();
playButton.click();
playingSince -= 2000;
look();
findings.played = slider.valueAsNumber / lastMoment;
findings.texts = ["h1", "#caption", "td", "#toggles span"].map(query => document.querySelector(query).textContent);
findings.injected = document.querySelectorAll("b").length;
playButton.click();
document.body.textContent = `FINDINGS${JSON.stringify(findings)}FINDINGS`;

// Loaded on first need: the layout and raster libraries are large.
export { drawCurve } from './curve.js';
export { encodePicture } from './encode.js';
export { drawRecognition } from './recognition.js';
export { drawSelection } from './selection.js';

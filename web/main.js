import { PykinArm } from "./element/pykin-arm.js";

if (!customElements.get("pykin-arm")) customElements.define("pykin-arm", PykinArm);

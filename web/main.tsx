import { render } from "preact";
import { App } from "./app.tsx";
import { adoptChartColors } from "./theme.tsx";

adoptChartColors();
render(<App />, document.getElementById("workbench") ?? document.body);

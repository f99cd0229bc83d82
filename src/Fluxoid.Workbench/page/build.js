// Bundles the page into artifacts/page, from where the .NET build embeds it.
import { execSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

process.chdir(import.meta.dirname);
const output = "../../../artifacts/page";
const installed = "node_modules/.installed-lock";
if (!existsSync(installed) || !readFileSync(installed).equals(readFileSync("package-lock.json"))) {
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", { stdio: "inherit" });
  copyFileSync("package-lock.json", installed);
}

const { build } = await import("esbuild");
mkdirSync(output, { recursive: true });
const { metafile } = await build({
  entryPoints: { page: "src/main.tsx" },
  outdir: output,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  metafile: true,
  legalComments: "none",
  banner: { js: "// The licences of the bundled libraries are in licenses.txt." },
});

const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const notices = [...packages].sort().map((folder) => {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} has no licence file to pass on`);
  return `${name} ${version}\n\n${readFileSync(`${folder}/${licence}`, "utf8").trim()}\n`;
});
writeFileSync(
  `${output}/licenses.txt`,
  ["The Fluxoid workbench's page includes these libraries.\n", ...notices].join(`\n${"-".repeat(80)}\n`),
);
copyFileSync("src/index.html", `${output}/index.html`);

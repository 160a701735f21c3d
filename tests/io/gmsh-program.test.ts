import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createFractureNetwork, createMdg, Domain, meshModel, SinglePhaseFlow } from "fissura";
import { afterEach, describe, expect, it, vi } from "vitest";
import { runGmsh } from "../../src/io/node/index.js";
import { itWithGmsh } from "../gmsh.js";
import { scratchFolder } from "./scratch.js";

const cube = createFractureNetwork([], Domain.box([0, 0, 0], [1, 1, 1]));
const mesh = (gmsh?: string) => createMdg(cube, { type: "simplex", cellSize: 0.3 }, { gmsh });

/** A shell script that stands in for Gmsh, at a path that a shell would split. */
function standIn(body: string): string {
  const path = join(scratchFolder(), "my gmsh; $x");
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return path;
}

function privateTemp(): string {
  const folder = scratchFolder();
  vi.stubEnv("TMPDIR", folder);
  return folder;
}

afterEach(() => vi.unstubAllEnvs());

describe("the Gmsh program", () => {
  it("is named by the option, else by FISSURA_GMSH, else found on PATH", async () => {
    const nowhere = scratchFolder();
    vi.stubEnv("FISSURA_GMSH", join(nowhere, "second"));
    await expect(mesh(join(nowhere, "first"))).rejects.toThrow(/first" was not found/);
    await expect(mesh()).rejects.toThrow(/second" was not found/);
    vi.stubEnv("FISSURA_GMSH", "").stubEnv("PATH", nowhere);
    await expect(mesh()).rejects.toThrow(/"gmsh" was not found.*apt install gmsh.*FISSURA_GMSH/);
    await expect(mesh(nowhere)).rejects.toThrow(/cannot be run \(EACCES\)/);
  });

  it("is named by a model's mdgOptions", async () => {
    class Elsewhere extends SinglePhaseFlow {
      override domain() {
        return cube.domain;
      }
      override meshing() {
        return { type: "simplex", cellSize: 1 } as const;
      }
      override mdgOptions() {
        return { gmsh: join(scratchFolder(), "own") };
      }
    }
    await expect(meshModel(new Elsewhere())).rejects.toThrow(/own" was not found/);
  });

  it.each([
    ["echo 'Error   : PLC Error' >&2; exit 1", /could not mesh.*Gmsh reported "PLC Error"/],
    ["echo 'Error   : Invalid boundary mesh' >&2", /Gmsh reported "Invalid boundary mesh"/],
    ["echo 'Error : Gmsh must be compiled with OpenCASCADE support'", /built without OpenCASCADE/],
    ["echo 'libGLU.so.1 is missing' >&2; exit 127", /exit code 127 \(libGLU.so.1 is missing\)/],
    ["kill -KILL $$", /stopped by SIGKILL. If memory ran out/],
    ["exit 0", /wrote no mesh/],
  ])("that does `%s` is explained, and leaves no files", async (body, message) => {
    const program = standIn(body);
    const temp = privateTemp();
    await expect(mesh(program)).rejects.toThrow(message);
    expect(readdirSync(temp)).toEqual([]);
  });

  it("leaves no files when the run is interrupted", async () => {
    const [temp, started] = [scratchFolder(), join(scratchFolder(), "started")];
    const program = standIn(`touch '${started}'; exec sleep 60`);
    const source = new URL("../../src/io/node/gmsh-program.ts", import.meta.url).href;
    const code = `await (await import("${source}")).runGmsh("")`;
    const child = spawn(process.execPath, ["--import", "tsx", "--input-type=module", "-e", code], {
      env: { ...process.env, TMPDIR: temp, FISSURA_GMSH: program },
    });
    const ours = () => readdirSync(temp).filter((name) => name.startsWith("fissura"));
    await vi.waitUntil(() => existsSync(started), 60_000);
    expect(ours()).toHaveLength(1);
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
    expect(ours()).toEqual([]);
  });

  itWithGmsh("has its own errors passed on", async () => {
    await expect(runGmsh("Line(1) = {7, 8};\n")).rejects.toThrow(/Gmsh reported ".*[Uu]nknown/);
  });

  itWithGmsh("gives the same mesh whatever the user's option files say", async () => {
    const plain = await mesh();
    const home = scratchFolder();
    for (const name of [".gmshrc", ".gmsh-options"]) {
      writeFileSync(join(home, name), "Mesh.MeshSizeFactor = 0.5;\nMesh.ElementOrder = 2;\n");
    }
    vi.stubEnv("HOME", home).stubEnv("GMSH_HOME", home);
    const temp = privateTemp();
    expect((await mesh()).rock.nodes).toEqual(plain.rock.nodes);
    expect(readdirSync(temp)).toEqual([]);
  });
});

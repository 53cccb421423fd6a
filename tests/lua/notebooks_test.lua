-- The Jupyter kernel: its installation, its connection file, and Jupyter's own clients on loopback.
local processes = require("processes")
local t = require("harness")

local function needs_zmq()
  if not pcall(require, "alpaca_zmq") then
    t.skip("the program was built without ZeroMQ")
  end
end

local function spec_in(folder)
  return alpaca.json.load(folder .. "/kernels/alpaca/kernel.json")
end

t.test("install writes a kernel where Jupyter looks for one", function()
  needs_zmq()
  t.succeeds([["$alpaca" kernel install --prefix 'a "prefix"']])
  local spec = spec_in('a "prefix"/share/jupyter')
  t.equal({ spec.language, spec.argv[2], spec.argv[3] }, { "lua", "kernel", "{connection_file}" })
  t.contains(t.succeeds("cd / && " .. t.quote(spec.argv[1]) .. " --version"), alpaca.version)
  t.succeeds([[JUPYTER_DATA_DIR=data "$alpaca" kernel install --user]])
  t.equal(spec_in("data"), spec)
  local said = t.succeeds([[JUPYTER_DATA_DIR= XDG_DATA_HOME= HOME=home "$alpaca" kernel install]])
  t.equal(spec_in(said:match("home/%.local/share/jupyter") or "home/Library/Jupyter"), spec)
end)

t.test("wrong usage", function()
  for words, piece in pairs({
    [""] = "say install",
    ["instal"] = "did you mean 'install'",
    ["install --user --prefix x"] = "not both",
    ["file.json --user"] = "goes with install",
  }) do
    local _, errors, status = t.shell('"$alpaca" kernel ' .. words)
    t.equal(status, 2)
    t.contains(errors, piece)
  end
end)

t.test("a connection file is never completed by a guess", function()
  needs_zmq()
  for _, case in ipairs({
    { "ip", nil, "ip must be" },
    { "ip", "", "an address" },
    { "ip", "no/such/folder/socket", "cannot listen at ipc://no/such" },
    { "key", nil, "key must be" },
    { "hb_port", 0, "hb_port must be" },
    { "transport", "udp", "udp" },
    { "signature_scheme", "hmac-md5", "hmac-md5" },
  }) do
    local file = { transport = "ipc", ip = "socket", key = "k" }
    for n, channel in ipairs({ "shell", "control", "stdin", "iopub", "hb" }) do
      file[channel .. "_port"] = n
    end
    file[case[1]] = case[2]
    alpaca.json.dump(file, "connection.json")
    local _, errors, status = t.shell('"$alpaca" kernel connection.json')
    t.equal(status, 1)
    t.contains(errors, "connection.json", case[3])
  end
end)

local python = processes.python("jupyter_kernel_test, nbclient")

-- These mostly wait, so they run side by side.
local CLIENTS <const> = {
  { "Conformance", "jupyter_kernel_test accepts the kernel" },
  { "Cells", "cells, their output, figures, tables and help" },
  { "Control", "interrupts, the heartbeat, restarts and wrong messages" },
  { "Tutorial", "nbclient runs examples/tutorial.ipynb" },
  { "Transport", "Unix sockets" },
}

if python and pcall(require, "alpaca_zmq") then
  t.succeeds('"$alpaca" kernel install --prefix .')
  for _, row in ipairs(CLIENTS) do
    row.output = io.popen(
      ("JUPYTER_PATH=$PWD/share/jupyter HOME=$PWD JUPYTER_RUNTIME_DIR=$PWD %s %s %s 2>&1"):format(
        python,
        t.quote(t.root .. "/tests/notebooks.py"),
        row[1]
      )
    )
  end
end

for _, row in ipairs(CLIENTS) do
  t.test(row[2], function()
    needs_zmq()
    if not python then
      t.skip("jupyter_kernel_test and nbclient are not installed")
    end
    local output = row.output:read("a")
    assert(row.output:close() and output:find("Ran [1-9]"), output)
  end)
end

t.done()

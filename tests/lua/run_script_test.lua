-- ./run on machines that have only the tools named here, with a meson that acts its part.
local t = require("harness")

local function run_on(machine, tools)
  t.succeeds(([[
    set -e; mkdir -p %s/bin; cd %s; cp -R %s/run %s/.ci .
    for tool in dirname find mkdir readlink rm sed tail touch tr; do
      ln -s "$(command -v $tool)" bin
    done
    ln -s ../run bin/linked]]):format(machine, machine, t.quote(t.root), t.quote(t.root)))
  for name, code in pairs(tools) do
    t.succeeds("chmod +x " .. t.write(machine .. "/bin/" .. name, "#!/bin/sh\n" .. code))
  end
  return t.shell(('PATH="$PWD/%s/bin" %s/bin/linked "two words"'):format(machine, machine))
end

for manager, line in pairs({
  ["apt-get"] = "sudo apt-get install",
  dnf = "sudo dnf install",
  brew = "brew install",
  conda = "conda env create",
}) do
  t.test("where it can neither build nor install, it prints the line for " .. manager, function()
    local output, errors, status =
      run_on(manager, { [manager] = "", meson = "echo no gsl; exit 1" })
    t.equal({ output, status }, { "", 1 })
    t.contains(errors, "no gsl", "\n  " .. line)
  end)
end

t.test("where it can build, it asks for nothing", function()
  local program = t.quote(t.succeeds("pwd"):gsub("\n", "") .. "/whole/build/alpaca")
  local output, errors, status = run_on("whole", {
    ["apt-get"] = "echo asked >&2; exit 1",
    ["dpkg-query"] = "exit 1",
    id = "echo 0",
    meson = "",
    ninja = ("printf '#!/bin/sh\\necho \"$1\"' >%s; /bin/chmod +x %s"):format(program, program),
  })
  t.equal({ output, errors, status }, { "two words\n", "", 0 })
end)

t.done()

--- alpaca data: installing and checking the full experimental tables.
local arguments = require("alpaca.commands.arguments")
local catalogue = require("alpaca.catalogue")
local check = require("alpaca.check")
local native = require("alpaca.native")
local progress = require("alpaca.progress")
local tables = require("alpaca.tables")

local data = { options = { ["--from"] = "value" } }

data.help = [[
usage: alpaca data install [--from DIR|URL]
       alpaca data status

Searches that were published as curves or maps come with short summaries. Their full tables are
files of the ALPaca project (MIT licence), which `install` fetches from a pinned commit and verifies.
It can be run again at any time: it keeps the good files and replaces the others.

  --from DIR|URL   a copy of that repository, or another address at which it is served

The tables go to $ALPACA_TABLES, or else to $XDG_DATA_HOME/alpaca/tables.
`status` fails if a table is damaged, or if only some are there.
]]

-- One entry for each file; two entries may share one.
local function wanted_tables()
  local seen = {}
  return tables.map(catalogue.entries(), function(entry)
    local fresh = entry.table and not seen[entry.table]
    seen[entry.table or entry] = true
    return fresh and entry
  end)
end

local function read_checked(entry, folder)
  local path = folder .. "/" .. entry.table
  if not native.file_kind(path) then
    return nil, "missing"
  end
  local read, bytes = pcall(native.read_bytes, path)
  local fault = read and native.table_fault(entry.index, bytes) or (not read and check.cause(bytes))
  return not fault and bytes or nil, fault
end

local function default_address()
  local repository, commit = native.tables_origin()
  return ("%s/raw/%s"):format(repository, commit)
end

-- Also tells whether the other files are worth trying.
local function obtain(entry, source)
  if not source:find("^%a[%w+.-]*://") then
    local bytes, fault = read_checked(entry, source)
    return bytes, fault, true
  end
  local http = require("alpaca.http")
  local bytes, cause, status =
    http.fetch(source:gsub("/+$", "") .. "/" .. http.encode_path(entry.table), {
      verify = function(body)
        return native.table_fault(entry.index, body)
      end,
    })
  return bytes, cause, status == 200 or status == 404
end

local MOST_FAILURES <const> = 5

local function install(source)
  if not source:find("://") and native.file_kind(source) ~= "folder" then
    check.fail("'%s' is neither a folder nor an address", source)
  end
  local wanted, fetched, failures = wanted_tables(), 0, {}
  local bar <close> = progress.bar("tables", 0)
  for n, entry in ipairs(wanted) do
    if not read_checked(entry, native.tables_folder) then
      local bytes, cause, go_on = obtain(entry, source)
      local path = native.tables_folder .. "/" .. entry.table
      if bytes then
        native.make_folder(path:match("^(.*)/"))
        native.write_file(path, bytes)
        fetched = fetched + 1
      else
        failures[#failures + 1] = ("  %s: %s"):format(entry.table, cause)
      end
      if not bytes and (not go_on or #failures == MOST_FAILURES) then
        break
      elseif bytes and not bar.update then
        io.stderr:write(("[%d/%d] %s\n"):format(n, #wanted, entry.table))
      end
    end
    if bar.update then
      bar.update(n, #wanted)
    end
  end
  return #wanted, fetched, failures
end

local actions = {}

function actions.install(read)
  local source = read.options["--from"] or default_address()
  local count, fetched, failures = install(source)
  if #failures > 0 then
    check.fail(
      "cannot get the tables from %s:\n%s\n%d were installed; run `alpaca data install` again to go on",
      source,
      table.concat(failures, "\n"),
      fetched
    )
  end
  print(
    ("All %d tables are installed in %s (%d new)."):format(count, native.tables_folder, fetched)
  )
  print(
    "They are the work of the ALPaca project (arXiv:2508.08354, MIT licence) and of the experiments."
  )
end

function actions.status(read)
  if read.options["--from"] then
    arguments.fail("--from goes with install")
  end
  local wanted = wanted_tables()
  print("Folder: " .. native.tables_folder)
  if not native.has_tables() then
    print(
      ("0 of %d tables are installed, so the summary tier is used. Run `alpaca data install`."):format(
        #wanted
      )
    )
    return 0
  end
  local faults = tables.map(wanted, function(entry)
    local bytes, fault = read_checked(entry, native.tables_folder)
    return not bytes
      and ("  %s: %s"):format(entry.table, fault == "missing" and fault or "damaged: " .. fault)
  end)
  print(
    ("%d of %d tables are installed and verified%s"):format(
      #wanted - #faults,
      #wanted,
      #faults == 0 and ", so the full tier is used."
        or (":\n%s\nRun `alpaca data install` to mend this."):format(table.concat(faults, "\n"))
    )
  )
  return #faults == 0 and 0 or 1
end

--- Runs the command.
---@param read alpaca.Words
---@return integer? status
function data.run(read)
  if #read.plain ~= 1 or next(read.assigned) then
    arguments.fail("say install or status")
  end
  return actions[arguments.checked(check.choice, read.plain[1], "action", tables.keys(actions))](
    read
  )
end

return data

--- alpaca data: installing and checking the full experimental tables.
local arguments = require("alpaca.commands.arguments")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local progress = require("alpaca.support.progress")
local tables = require("alpaca.support.tables")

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

A download is tried up to four times. It times out after $ALPACA_TIMEOUT seconds of silence (5 by
default), then after twice and four times as many. It waits equally long when the
server limits requests.
]]

local FAILURES_IN_A_ROW <const> = 3
local SHOWN_FAILURES <const> = 5
local TOO_MANY_REQUESTS <const> = 429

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
  local fault
  if read then
    fault = native.table_fault(entry.index, bytes)
  else
    fault = check.cause(bytes)
  end
  if fault then
    return nil, "damaged: " .. fault
  end
  return bytes
end

local function default_address()
  local repository, commit = native.tables_origin()
  return ("%s/raw/%s"):format(repository, commit)
end

-- A source gives an entry's table, or the cause of a failure and whether to give up on the others.
local function source_at(place)
  if native.file_kind(place) == "folder" then
    return function(entry)
      return read_checked(entry, place)
    end
  elseif not place:lower():find("^https?://.") then
    check.fail("'%s' is neither a folder nor an http or https address", place)
  end
  local http, failures = require("alpaca.support.http"), 0
  return function(entry)
    local bytes, cause, status =
      http.fetch(place:gsub("/+$", "") .. "/" .. http.encode_path(entry.table), {
        verify = function(body)
          return native.table_fault(entry.index, body)
        end,
        on_rate_limit = function(seconds)
          io.stderr:write(("The server limits requests; waiting %g s.\n"):format(seconds))
        end,
      })
    failures = bytes and 0 or failures + 1
    -- Unless the server is silent or has had enough, the fault may lie with this one file.
    local hopeless = not status or status == TOO_MANY_REQUESTS or failures == FAILURES_IN_A_ROW
    return bytes, cause, not bytes and hopeless
  end
end

local function install(wanted, source)
  local fetched, failures = 0, {}
  local bar <close> = progress.bar("tables", 0)
  for n, entry in ipairs(wanted) do
    if not read_checked(entry, native.tables_folder) then
      local bytes, cause, give_up = source(entry)
      local path = native.tables_folder .. "/" .. entry.table
      if bytes then
        native.make_folder(path:match("^(.*)/"))
        native.write_file(path, bytes)
        fetched = fetched + 1
      else
        failures[#failures + 1] = ("  %s: %s"):format(entry.table, cause)
      end
      if give_up then
        break
      elseif bytes and not bar.update then
        io.stderr:write(("[%d/%d] %s\n"):format(n, #wanted, entry.table))
      end
    end
    if bar.update then
      bar.update(n, #wanted)
    end
  end
  return fetched, failures
end

local function faults_of_installed(wanted)
  return tables.map(wanted, function(entry)
    local bytes, fault = read_checked(entry, native.tables_folder)
    return not bytes and ("  %s: %s"):format(entry.table, fault)
  end)
end

local function advice_to_clone()
  local repository, commit = native.tables_origin()
  return (",\nor take them from a clone:\n  git clone %s ALPaca && git -C ALPaca checkout %s\n"):format(
    repository,
    commit
  ) .. "  alpaca data install --from ALPaca"
end

local actions = {}

function actions.install(read)
  local place, wanted = read.options["--from"] or default_address(), wanted_tables()
  local fetched, failures = install(wanted, source_at(place))
  if #failures > 0 then
    local more = #failures - SHOWN_FAILURES
    check.fail(
      "cannot get the tables from %s:\n%s%s\n%d of %d are installed; run `alpaca data install` again to go on%s",
      place,
      table.concat(failures, "\n", 1, math.min(#failures, SHOWN_FAILURES)),
      more > 0 and ("\n  and %d more"):format(more) or "",
      #wanted - #faults_of_installed(wanted),
      #wanted,
      native.file_kind(place) == "folder" and "" or advice_to_clone()
    )
  end
  print(
    ("All %d tables are installed in %s (%d new)."):format(#wanted, native.tables_folder, fetched)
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
  local faults = faults_of_installed(wanted)
  print(
    ("%d of %d tables are installed and verified%s"):format(
      #wanted - #faults,
      #wanted,
      #faults == 0 and ", so the full tier is used."
        or (":\n%s\nSummaries stand in for these. Run `alpaca data install` to mend this."):format(
          table.concat(faults, "\n")
        )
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
  local action = arguments.checked(check.choice, read.plain[1], "action", tables.keys(actions))
  return actions[action](read)
end

return data

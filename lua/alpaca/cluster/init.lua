--- Sharing independent items of work among the ranks of an MPI job.
local call = require("alpaca.call")
local check = require("alpaca.check")
local checkpoints = require("alpaca.cluster.checkpoint")
local files = require("alpaca.files")
local native = require("alpaca.native")
local progress = require("alpaca.progress")
local wire = require("alpaca.cluster.wire")

--- Under mpirun every rank runs the whole script.
---@class alpaca.Cluster
local cluster = {}

local MAX_ITEMS <const> = 100000000
local CHUNK_SECONDS <const> = 0.05 -- of work between two requests for more
local FAILURE <const> = 0 -- the number of the record that holds an error's message

-- One process, behind the interface of the MPI module.
local function alone()
  local world, counter = { rank = 0, size = 1 }, 0
  function world.start_counter() end
  function world.stop_counter() end
  function world.take(count)
    counter = counter + count
    return counter - count
  end
  function world.exchange(own)
    return { own }
  end
  return world
end

local function job_world()
  if not (os.getenv("OMPI_COMM_WORLD_SIZE") or os.getenv("PMIX_RANK") or os.getenv("PMI_RANK")) then
    return alone()
  end
  local loaded, mpi = pcall(require, "alpaca_mpi")
  return loaded and mpi
    or check.fail(
      "this is an MPI job, but alpaca was built without Open MPI or cannot load it: %s",
      mpi
    )
end

-- Runs one phase on every rank, and gives all ranks all records, or raises the first rank's error.
local function together(world, phase)
  local done, own = pcall(phase)
  if not done then
    own = wire.record(
      FAILURE,
      ("%s%s"):format(own, world.size > 1 and (" (on rank %d)"):format(world.rank) or "")
    )
  end
  local found = {}
  for _, records in ipairs(world.exchange(own)) do
    if wire.read_records(records, found)[FAILURE] then
      error(found[FAILURE], 0)
    end
  end
  return found
end

local function compute(f, index, seed)
  math.randomseed(seed, index)
  local done, result = pcall(f, index)
  if done then
    done, result = pcall(wire.encode, result)
  end
  if not done then
    error(("%s (in item %d)"):format(result, index), 0)
  end
  return wire.record(index, result)
end

local function work(world, job, f, pending)
  local log <close> = job.path and checkpoints.open(job, world.rank)
  local bar <close> = progress.bar("map")
  local records, chunk = {}, 1
  local first = world.take(chunk)
  while first < #pending do
    local started, last = native.now(), math.min(first + chunk, #pending)
    for k = first + 1, last do
      records[#records + 1] = compute(f, pending[k], job.seed)
      if log then
        files.write(log, records[#records])
      end
    end
    if bar.update and world.rank == 0 then
      bar.update(last, #pending)
    end
    chunk = native.now() - started < CHUNK_SECONDS and 2 * chunk or chunk // 2
    chunk = math.max(math.min(chunk, (#pending - last) // (4 * world.size)), 1)
    first = world.take(chunk)
  end
  return table.concat(records)
end

local mapping = false

local function shared_work(world, job, f, pending)
  local outer = mapping
  mapping = true
  world.start_counter()
  local done, records = pcall(work, world, job, f, pending)
  if not done then
    world.take(#pending + 1) -- leaves nothing for the others
  end
  world.stop_counter()
  mapping = outer
  return done and records or error(records, 0)
end

--- `{ f(1), ..., f(n) }`, on every rank. Under mpirun the ranks share the items as they become free;
--- the result is the same, bit for bit, as that of one process. math.random is seeded anew for each
--- item, from `seed` and its number. A result may hold numbers, strings, tables, arrays and couplings.
---@param n integer
---@param f fun(i: integer): any
---@param checkpoint? string a file of the finished items, from which a killed job resumes
---@param seed? integer 0 by default
---@return any[]
---@usage alpaca.cluster.map(3, function(i) return i * i end)
function cluster.map(n, f, checkpoint, seed)
  local world = mapping and alone() or job_world()
  local job = {
    n = check.integer(n, "n", 0, MAX_ITEMS),
    seed = check.integer(seed or 0, "seed", math.mininteger, math.maxinteger),
    path = checkpoint ~= nil and check.string(checkpoint, "checkpoint") or nil,
  }
  check.that(type(f) == "function", f, "f", "a function")
  local function gather()
    return job.path and world.rank == 0 and wire.records(checkpoints.gather(job)) or ""
  end

  local finished, pending = together(world, gather), {}
  for index = 1, job.n do
    pending[#pending + 1] = not finished[index] and index or nil
  end
  local fresh = together(world, function()
    return shared_work(world, job, f, pending)
  end)
  together(world, function()
    return gather() and ""
  end)
  math.randomseed(job.seed, 0) -- so that what follows is the same on every rank

  local results = {}
  for index = 1, job.n do
    results[index] =
      wire.decode(finished[index] or fresh[index] or check.fail("the ranks disagree on n"))
  end
  return results
end
call.publish(cluster, "map", { required = 2 })

--- This process's rank, from 0. Let only rank 0 print and write files.
---@return integer
---@usage alpaca.cluster.rank()
function cluster.rank()
  return job_world().rank
end
call.publish(cluster, "rank")

--- The number of ranks; 1 without mpirun.
---@return integer
---@usage alpaca.cluster.size()
function cluster.size()
  return job_world().size
end
call.publish(cluster, "size")

return cluster

-- A grid of couplings by arithmetic, saved as JSON that ALPaca reads too (manual, section 3.3).
local photon = alpaca.ALPcouplings({ cgamma = 1 }, 1000, "massbasis_ew")
local W = alpaca.ALPcouplings({ cW = 1 }, 1000, "massbasis_ew")
local x_cgamma, y_cW = alpaca.meshgrid(alpaca.logspace(-8, 0, 20), alpaca.logspace(-8, 0, 20))
local grid = x_cgamma * photon + y_cW * W

grid[14][16]:save("ALP_coupling.json")
print(alpaca.ALPcouplings.load("ALP_coupling.json"))

alpaca.json.dump(grid, "ALP_grid.json")
print("The grid reads back exactly:", alpaca.array(alpaca.json.load("ALP_grid.json")) == grid)

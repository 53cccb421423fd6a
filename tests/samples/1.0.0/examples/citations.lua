-- The references behind a calculation (manual, section 9). Writes bibliography.bib,
-- bibliography_block.bib, my_chi2.tex and my_chi2.bib. It asks INSPIRE-HEP for the entries; without
-- a network, the .bib files list the keys instead.
local biblio = alpaca.biblio
local citations = biblio.citations

local fa = 1e6
local couplings = alpaca.uvmodels.QED_DFSZ:get_couplings({ beta = math.pi / 4 }, 4 * math.pi * fa)
print(("BR(K+ -> pi+ a) = %.3g"):format(alpaca.branching_ratio("K+ -> pi+ a", 0.1, couplings, fa)))

-- Only what is used inside the block. With merge = true it also joins the general bibliography.
do
  local _ <close> = biblio.citations_context { merge = true }
  print(("BR(B+ -> K+ a) = %.3g"):format(alpaca.branching_ratio("B+ -> K+ a", 2, couplings, fa)))
  print("This block rests on " .. table.concat(citations.keys(), ", "))
  citations.generate_bibtex("bibliography_block.bib")
end

-- A table of the measurements in an analysis. Compile it with pdflatex and bibtex.
local my_chi2 = alpaca.statistics.get_chi2({ "BKinv", "Kpiinv" }, 0.1, couplings, fa)
my_chi2:citation_report("my_chi2")

local complete = citations.generate_bibtex("bibliography.bib")
print(("The whole script rests on %d references."):format(#citations.keys()))
print(
  complete and "Wrote them to bibliography.bib." or "Run it again with a network to fetch them."
)

# How every vignette shows its code and figures.
knitr::opts_chunk$set(collapse = TRUE, comment = "#>", dpi = 72, fig.width = 7,
                      fig.height = 3.4)

# Smaller figures keep the installed package under 5 MB. pkgdown's device is
# another, and needs neither step.
if (identical(knitr::opts_chunk$get("dev"), "png")) {
  knitr::opts_chunk$set(dev.args = list(antialias = "gray"))
  if (nzchar(Sys.which("pngquant"))) {
    knitr::knit_hooks$set(pngquant = knitr::hook_pngquant)
    knitr::opts_chunk$set(pngquant = "--nofs")
  }
}

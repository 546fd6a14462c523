# Fits R's adaptive smoother to each table of x and y named, and writes its values at 2001 even x.
suppressMessages(library(mgcv))
for (file in commandArgs(trailingOnly = TRUE)) {
  data <- read.table(file, col.names = c("x", "y"))
  k <- min(40, nrow(data) - 5)  # the default of 40, where there are enough points for it
  model <- gam(y ~ s(x, bs = "ad", k = k), data = data, method = "REML")
  places <- data.frame(x = seq(min(data$x), max(data$x), length.out = 2001))
  writeLines(format(predict(model, places), digits = 15), paste0(file, ".fit"))
}

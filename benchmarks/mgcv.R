# Fits R's adaptive smoother to each table of x and y named. For each x in TABLE.at, it writes the
# value and its standard error to TABLE.fit, or NaN if mgcv cannot fit the table.
suppressMessages(library(mgcv))
for (file in commandArgs(trailingOnly = TRUE)) {
  data <- read.table(file, col.names = c("x", "y"))
  places <- data.frame(x = scan(paste0(file, ".at"), quiet = TRUE))
  distinct <- length(unique(data$x))
  k <- min(40, distinct - 5)  # the default of 40, where there are enough points for it
  # On fewer points than the adaptive smoother needs, mgcv's default smoother stands in.
  form <- if (k >= 10) y ~ s(x, bs = "ad", k = k) else y ~ s(x, k = min(10, distinct, nrow(data) - 1))
  found <- tryCatch(
    as.data.frame(predict(gam(form, data = data, method = "REML"), places, se.fit = TRUE)),
    error = function(e) matrix(NaN, nrow(places), 2)
  )
  write.table(found, paste0(file, ".fit"), row.names = FALSE, col.names = FALSE, na = "nan")
}

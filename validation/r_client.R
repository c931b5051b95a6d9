# R's client on a release: Rscript r_client.R RELEASE
file <- file.path(commandArgs(trailingOnly = TRUE)[1], "cohortes.duckdb")
release <- DBI::dbConnect(duckdb::duckdb(), file, read_only = TRUE)
sums <- DBI::dbGetQuery(release, "
    select scenario, year, sum(people.population) as summed, any_value(totals.population) as total
    from bi.population as people inner join bi.indicators as totals using (scenario, year)
    where level = 0 group by all")
stopifnot(nrow(sums) > 0, all(abs(sums$summed / sums$total - 1) < 1e-9))
cat("R reads", nrow(sums), "years of bi.population, and each adds up to the root.\n")

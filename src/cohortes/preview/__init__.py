"""What-ifs without a build: the SQL that dbt compiled, replayed on a database in memory."""

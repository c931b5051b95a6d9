{{ survey_of_the_build(source('inputs', 'household_sizes')) }}

{{ survey_of_the_build(source('inputs', 'headship')) }}

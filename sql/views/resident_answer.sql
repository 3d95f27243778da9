-- A household's answer to a question. Skipped and unanswered questions have a row too.
select
    building,
    event,
    dwelling,
    respondent,
    question,
    status,
    choice,
    answer_text,
    observed_on,
    basis = 'synthetic' as is_synthetic,
    import_id,
    sheet,
    source_row
from store.answer
where import_id in (select live.import_id from store.live_import as live)
qualify row_number() over (
    partition by building, event, respondent, question order by import_id desc, record desc
) = 1

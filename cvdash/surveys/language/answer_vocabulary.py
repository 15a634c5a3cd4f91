"""The words in which people answer. No such list is complete: `scale/labels.py` says what is done beyond it."""

from cvdash.surveys.language.spelling import any_of

LEFT = any_of("""
    left leftist leftwing liberal liberale liberales liberaal liberalny liberalne liberalni liberaali progressive
    progresista progressista progressiste progressief progressiv izquierda* izquierdista izq izda centroizquierda
    esquerda* esquerdista centroesquerda esquerra* esquerres gauche gauchiste links linke linker linksextrem*
    linksradikal* sinistra centrosinistra vänster* venstre* vasemm* vasen vinstri lewic* lewo centrolewic* levic* vlevo
    nalevo ľavic* vľavo ljevic* lijevo levo bal baloldal* szélsőbal* balközép stânga sol solcu vasak vasakpool* kreisi
    kreisais kairė* kiri лев* либерал* лів* ляв* αριστερ* κεντροαριστερ* ακροαριστερ* שמאל يسار اليسار 左 左派 左翼 革新
    リベラル 진보
""")
RIGHT = any_of("""
    right rightist rightwing conservative conservador* conservateur conservatrice conservatore conservatief konservativ*
    konserwatywn* konzervativ* konservatiivi* derecha* derechista dcha centroderecha direita* direitista centrodireita
    dreta dretes droite rechts rechte rechter rechtsextrem* rechtsradikal* destra centrodestra höger* højre* høyre*
    oikea oikealla oikeisto* hægri prawic* prawo centroprawic* pravic* vpravo napravo desnic* desno jobb jobboldal*
    szélsőjobb* jobbközép dreapta sağ sağcı parem parempool* labēj* dešinė* kanan прав(ы|а|о|і|и)(е|й|я)? консерват*
    дясн* десн* δεξι* κεντροδεξι* ακροδεξι* ימין يمين اليمين 右 右派 右翼 保守 보수
""")
CENTRE = any_of("""
    moderate moderat moderad(o|a) moderato modérée? gemäßigt gematigd umiarkowan* middle centre center centrist*
    centro centrum centru mitte midden mitten midten midt sentrum keskusta keskellä środek střed stred sredina centar
    közép középen merkez orta центр* κέντρο* מרכז وسط 中道 中間 중도 mixed moderate_(or_)?middle_of_(the_)?road
    middle_of_(the_)?road
""")
NEITHER = any_of("""
    neutral neutre neutro neither weder ni nem né noch varken hverken ani
""")
"""These may be the scale's middle, or a refusal to use the scale."""

SLIGHTLY, SOMEWHAT, PLAINLY, VERY, EXTREMELY = range(1, 6)
DEGREES = {
    SLIGHTLY: any_of("slightly ligeramente ligeiramente levemente légèrement leicht leggermente licht lekko"),
    SOMEWHAT: any_of("""
        somewhat moderately fairly rather lean leans leaning centre center centro centrum centru mitte algo más_bien
        un_poco um_pouco un_peu plutôt eher etwas piuttosto eerder enigszins något ganska noget noe litt lidt
        jokseenkin melko raczej spíše inkább moderadamente modérément moderatamente gematigd gemäßigt umiarkowan* mitten
        sentrum keskusta скорее
    """),
    PLAINLY: any_of("mostly"),
    VERY: any_of("""
        very strongly strong consistently far hard extreme extrema extremo estrema extrem extreem radical radikal* muy
        muito molt molto très sehr ganz weit stark zeer heel erg uiterst mycket klart långt meget langt svært ytterst
        yderst ytre erittäin hyvin ääri bardzo skrajn* zdecydowan* velmi krajn* nagyon foarte aşırı çok очень крайне
        крайн* άκρα
    """),
    EXTREMELY: any_of("extremely extremadamente extremamente extrêmement estremamente äußerst"),
}
PREFIXED_DEGREES = {
    SOMEWHAT: any_of("centro* κεντρο* *közép"),
    VERY: any_of("*extrem* *radikal* szélső* ακρο*"),
}
"""For a side and its degree in one word, such as centrosinistra."""
FILLERS = any_of(
    "wing of the to on in a à al au de del di da la le el ao na der die het van åt till til mot i out ut ude"
)

NON_ANSWER_WHOLE = any_of("""
    n_?a nan nat null none nil dk(_?(na|ref*))? ns(_?(nc|nr))? nc nr nsp(_?(nr|pp))? iap ref k_?a w_?n div_0 value blank
    missing*(_.+)? unknown (grand_)?total*(_.+)? sum
    sysmis other others otro otra outro autre sonstige* altro anders ningun(o|a)
    nenhuma? aucune? keine?s? nessun(o|a) geen ingen inget refus verweigert weigering odmowa rifiuto
""")
NON_ANSWER_WITHIN = any_of("""
    dont_know do_not_know no_answer not_answered refus(ed|al|e|es|o)? declined? skipped inapplicable
    not_(sure|applicable|asked|available|ascertained) unsure undecided no_opinion no_response non_?r(e|é)(s)?ponse
    prefer_not rather_not (havent|have_not|never)_(thought|heard) can_?(no)?t_(choose|say) none_of hard_to_say
    no_sabe no_lo_sé no_sé no_contesta no_responde no_aplica no_procede sin_respuesta prefiero_no ningun(o|a)_de
    não_(sabe|sei|responde*|se_aplica) recusa* nenhuma?_d* weiß_(ich_)?nicht keine_angabe keine?s?_davon nichts_davon
    trifft_nicht_zu verweigert ne_(sai(s|t)|se_prononce|souhaite)_pas sans_(réponse|opinion) aucune?_de*
    non_(sa|so|saprei|risponde|indica|si_colloca|mi_colloco) preferisco_non nessun(o|a)_d* weet_(het_|ik_)?niet
    geen_(antwoord|mening|van) wil_(het_)?niet vet_(ej|inte|ikke) ved_ikke (ej|inget|intet)_svar ønsker_ikke
    en_(osaa|tiedä) ei_(osaa|vastausta) nie_wiem trudno_powiedzieć odmowa brak_(odpowiedzi|danych) nevím neviem neví
    ne_(znam|vem) nem_(tudom|tudja|válaszol*) nu_știu bilmiyorum fikri*_yok cevap_yok не_знаю затрудняюсь* нет_ответа
    отказ* δεν_(ξέρω|γνωρίζω|απαντώ) わからない 無回答 不知道 모름
""")
